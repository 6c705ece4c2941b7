// Writes the tones of some effects as functions from a frame to a sample. Products stay under
// 2 ** 53, so JS's shifts wrap them as Java does.

import { code, sum } from '../../../base/code.js';
import { tableOf, termsOf } from '../../../base/code-table.js';
import { convolutionCode, designCode } from './filter.js';
import { toneValues } from './values.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { Tone } from '../effect.js'
 */

const MODULATORS = ['vibrato', 'tremolo'];

// The low bits of the factor of Java's Random, which are all that reach the noise.
const RANDOM_FACTOR = 58989;

/** By their numbers. @type {((phase: string) => string)[]} */
const WAVES = [
  () => '0',
  (phase) => `${phase} & 16384 ? -amplitude : amplitude`,
  (phase) => `(Math.sin((${phase} & 32767) / 5215.1903) * 16384 | 0) * amplitude >> 14`,
  (phase) => `((${phase} & 32767) * amplitude >> 14) - amplitude`,
  (phase) => `noise[(${phase} | 0) / 2607 & 32767] * amplitude`,
];

/** @type {(lines: Term, time?: Term) => string} */
const levelOf = (lines, time = 'time') => code`levelAt(${lines}, ${time})`;

/** @type {(condition: Term, statements: string) => string} */
const when = (condition, statements) =>
  typeof condition === 'string' ? `if (${condition}) {${statements}}` : condition ? statements : '';

/** @type {(level: string, span: Term, base: Term) => Term} */
const stepOf = (level, span, base) => sum(span && code`(${level} * ${span} >> 16)`, base);

/** Takes a table's first rows from it, as text. @type {(cells: string[][], count: number) => string} */
const takeRows = (cells, count) => `[${cells.splice(0, count).map((row) => `[${row}]`)}]`;

/** @param {Tone[][]} effects the tones of each that are heard */
export function writeTones(effects) {
  const filters = effects.flat().flatMap(({ filter }) => filter ?? []);
  const isDesigned = filters.some(({ points }) => points);
  const tones = effects.flat().map((tone) => toneValues(tone, isDesigned));
  const hasChords = tones.some(({ harmonics }) => harmonics.length > 1);
  const harmonics = tones.flatMap((tone) => tone.harmonics);
  /** @type {Record<string, any>[]} */
  const rows = tones.map((tone) => ({ ...tone.row, ...(!hasChords && tone.harmonics[0]) }));
  /** @type {Record<string, Term>} */
  const terms = { ...termsOf(rows), ...termsOf(harmonics) };
  const hasRaw = Boolean(terms.delay || terms.echoDelay || filters.length);
  const sample = hasRaw ? 'raw[time]' : 'sample';

  /** @type {(name: string, phase: string) => string} */
  const waveOf = (name, phase) =>
    [...new Set(rows.map((row) => row[name]).filter(Boolean))]
      .sort()
      .reduce(
        (lower, wave) =>
          lower ? `${name} > ${wave - 1} ? ${WAVES[wave](phase)} : ${lower}` : WAVES[wave](phase),
        '',
      );
  /** @type {(name: string, apply: (swing: string) => string) => string} */
  const modulate = (name, apply) =>
    when(
      terms[`${name}Wave`],
      code`
        amplitude = ${levelOf(`${name}Depths`)};
        ${apply(`((${waveOf(`${name}Wave`, `${name}Phase`)}) >> 1)`)};
        ${name}Phase += ${stepOf(levelOf(`${name}Rates`), terms[`${name}Span`], terms[`${name}Base`])};`,
    );

  const isModulated = MODULATORS.some((name) => terms[`${name}Wave`]);
  const [pitch, volume] = isModulated
    ? ['pitch', 'volume']
    : [levelOf('pitches'), levelOf('volumes')];
  const phase = hasChords ? 'phases[i]' : 'phase';
  const harmonic = code`(
    amplitude = ${volume} * ${terms.gain} >> 15,
    ${hasRaw ? code`raw[${sum('time', terms.delay)}]` : 'sample'} += ${waveOf('wave', phase)},
    ${phase} += ${stepOf(pitch, terms.span, terms.base)})`;
  const harmonicTable = tableOf(harmonics, harmonic);
  tones.forEach((tone, i) => {
    if (hasChords) rows[i].harmonics = takeRows(harmonicTable.cells, tone.harmonics.length);
  });

  const gate = code`
    if ((gateTime += 256) >= (${terms.gateBase} + (${terms.gateSpan} * ${levelOf('gateTimes[isOpen]')} >> 8) | 0))
      gateTime = 0, isOpen ^= 1;
    ${sample} *= isOpen;`;
  const sinceLead = terms.lead ? code`time - ${terms.lead}` : 'time';
  const filter = code`
    ${
      isDesigned &&
      code`if (!(${sinceLead} & 127)${!!terms.lead && code`&& time < ${terms.frames}`}) {
        ${designCode(levelOf('sweeps', sinceLead))}
      }`
    }
    ${convolutionCode(filters, isDesigned)}`;
  const isFiltered = filters.length < rows.length ? (isDesigned ? 'gains' : 'zeros') : 1;
  const ending = code`
    ${filters.length > 0 && when(isFiltered, filter)}
    return Math.max(-32768, Math.min(32767, sample))`;
  const body = code`
    if (${terms.onset ? code`(time -= ${terms.onset}) >= 0 &&` : ''} time < ${sum(terms.frames, terms.lead)}) {
      let amplitude, sample = 0
        ${isModulated && `, pitch = ${levelOf('pitches')}, volume = ${levelOf('volumes')}`};
      ${modulate('vibrato', (swing) => `pitch += ${swing}`)}
      ${modulate('tremolo', (swing) => `volume = volume * (${swing} + 32768) >> 15`)}
      ${hasChords ? `harmonics.map(([${harmonicTable.columns}], i) => ${harmonic})` : harmonic.slice(1, -1)};
      ${when(terms.gateTimes, gate)}
      ${when(terms.echoDelay, code`raw[time] += (raw[time - ${terms.echoDelay}] * ${terms.echoVolume} | 0) / 100 | 0;`)}
      ${hasRaw && 'sample = raw[time];'}
      ${terms.lead ? code`if (time >= ${terms.lead}) {${ending}}` : ending}
    }`;

  const buffer = code`= new Int32Array(${terms.frames})`;
  const state = [
    ['phases', '= new Int32Array(5)'],
    ...['phase', 'vibratoPhase', 'tremoloPhase', 'gateTime', 'isOpen'].map((name) => [name, '= 0']),
    ['raw', buffer],
    ['filtered', code`= new Int32Array(${sum(terms.frames, terms.lead)})`],
    ...(isDesigned ? [['zeros'], ['poles']] : []),
  ].filter(([name]) => new RegExp(`\\b${name}\\b`).test(body));
  const declared = state.map((one) => one.join(''));
  const table = tableOf(rows, `${body} ${declared}`);
  const hasNoise = body.includes('noise');
  return {
    rows,
    /** The value of `tones` for each effect. */
    texts: effects.map((effect) => takeRows(table.cells, effect.length)),
    /** Variables to declare, of which `voices` has the functions. */
    declarations: code`
      ${
        hasNoise &&
        code`seed = ${RANDOM_FACTOR},
        noise = new Int32Array(32768).map(i => ((seed = seed * ${RANDOM_FACTOR} + 11 | 0) >> 16 & 2) - 1),`
      }
      levelAt = (lines, time, i = 0) => {
        for (; time >= lines[i + 1]; i += 2) time -= lines[i + 1];
        return lines[i] + (time * ((lines[i + 2] - lines[i] << 15) / lines[i + 1] | 0) >> 15)
      },
      voices = tones.map(([${[...table.columns, ...declared].join()}]) => time => {${body}})`,
  };
}
