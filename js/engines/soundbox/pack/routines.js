// The code of a SoundBox note and of a track's chain, as docs/soundbox.md describes them. Between
// the two, sound is in the units of the distortion: SoundBox's own, over 100,000.

import { byRank, code, grouped, Locals, product, sum } from '../../../base/code.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { Routine, Tools } from '../../generator.js'
 * @typedef {Record<string, Term>} Terms
 */

/**
 * Writes a waveform at a phase, in cycles. Those that are not known share one function.
 * @type {(waveform: Term, cycles: string, tools: Tools) => string}
 */
function wave(waveform, cycles, { uses, share }) {
  const waveforms = [...new Set(uses.flatMap((use) => use.waveforms))];
  /** SoundBox's 2 pi is a little short, which a long, high note shows. @param {string} phase */
  const wavesAt = (phase) => [
    `Math.sin(${phase} * 6.283184)`,
    `${phase} % 1 < .5 ? 1 : -1`,
    `${phase} % 1 * 2 - 1`,
    `1 - Math.abs(${phase} % 1 * 4 - 2)`,
  ];
  if (typeof waveform === 'number') {
    const inline = wavesAt(cycles.includes('=') ? `(${cycles})` : cycles)[waveform];
    return waveform ? `(${inline})` : inline;
  }
  const source = `(waveform, frame) => ${byRank('waveform', waveforms, wavesAt('frame'))}`;
  return `${share('soundboxWave', source)}(${waveform}, ${cycles})`;
}

/** @param {Term} value of the attack, the sustain or the release */
const framesOf = (value) =>
  typeof value === 'number' ? 4 * value ** 2 : `4 * ${value} * ${value}`;

/** @type {(terms: Terms, frames: Term, tools: Tools) => Term} */
function envelopeOf({ attack, release, decay }, frames, { valuesOf }) {
  const rise = code`frame / ${grouped(framesOf(attack))}`;
  const rising = attack && (valuesOf('attack').includes(0) ? `${attack} ? ${rise} : 1` : rise);
  const falling = release && code`(${frames} - frame) / ${grouped(framesOf(release))}`;
  const stages =
    decay && release
      ? [rising, code`(level = Math.min(1, ${falling})) * 3 ** ((level - 1) * ${decay} / 16)`]
      : [1, rising, falling];
  return `Math.min(${stages.filter(Boolean)})`;
}

/** @type {Routine} */
export const noteRoutine = {
  key: 'soundbox note',
  isPlain: true,
  write(terms, tools) {
    const { pitch, step, noise, attack, sustain, release, chord, chordRate, rowFrames } = terms;
    const locals = new Locals('level');
    const frames = locals.add('frames', sum(...[attack, sustain, release].map(framesOf)));
    const statements = [code`level = ${envelopeOf(terms, frames, tools)};`];
    if (chord) {
      const turn = code`frame * ${chordRate} / 4 / ${rowFrames} % 3`;
      locals.declare('arpeggio');
      statements.push(code`arpeggio = 2 ** ((${chord} >> 8 - 4 * (${turn} | 0) & 15) / 12);`);
    }

    const oscillators = ['osc1', 'osc2'].map((name) => {
      /** @param {string} value */
      const own = (value) => terms[name + value] ?? 0;
      if (!own('Volume')) return 0;
      const [phase, speed] = [`${name}Phase`, `${name}Speed`];
      const ratio = code`2 ** (${grouped(sum(pitch, own('Semitone')))} / 12)`;
      const detuned = own('Detune') ? code`(1 + ${own('Detune')} / 1250)` : 1;
      const swept = own('Sweep') ? code`level ** (${own('Sweep')} / 32)` : 1;
      locals.declare(`${phase} = 0`, `${speed} = ${product(step, ratio, detuned)}`);
      const moved = `${phase} += ${product(speed, swept, chord ? 'arpeggio' : 1)}`;
      return product(own('Volume'), wave(own('Waveform'), moved, tools));
    });
    // The far digits of a sine, which differ from note to note and are the same at each run.
    const hiss = noise && code`${noise} * ((Math.sin(frame) + 2) * ${frames} * ${pitch} % 2 - 1)`;
    return {
      setup: locals.write(),
      frames,
      step: statements.join(''),
      output: [code`${grouped(sum(...oscillators, hiss))} * level / 1250`],
    };
  },
};

/** The cycles of the LFO or the pan. @type {(rate: Term, rowFrames: Term) => string} */
const cyclesOf = (rate, rowFrames) =>
  code`frame * ${rate} / ${typeof rowFrames === 'number' ? 256 * rowFrames : `256 / ${rowFrames}`}`;

/** Leaves its output in `sample`. @type {(terms: Terms, tools: Tools) => string} */
function filterOf(
  { lfoWaveform, lfoRate, lfoAmount, cutoff, filter, resonance, rowFrames },
  tools,
) {
  const lfo = lfoAmount && wave(lfoWaveform, cyclesOf(lfoRate, rowFrames), tools);
  const swing = lfo ? code`(1 + ${lfo} * ${lfoAmount} / 256)` : 1;
  const damping = resonance ? code`(1 - ${resonance} / 255)` : 1;
  // The input has a trace of DC, so that silence does not decay into slow, denormal numbers.
  return code`tune = 1.5 * Math.sin(${product(cutoff, swing)} * .00154);
    low += tune * band;
    band += tune * (sample = ${product(damping, '(inLeft - band + 1e-9)')} - low);
    ${tools.valuesOf('isPumped').includes(1) && 'Math.abs(low) < 3e3 || (low = band = 0);'}
    sample = ${byRank(filter, tools.valuesOf('filter'), ['low', 'sample', 'band'])};`;
}

/**
 * Each side gains what the other gave out earlier.
 * @type {(sides: string[], terms: Terms, tools: Tools, locals: Locals) => string[]}
 */
function withEcho(sides, { echoAmount, echoTime, rowFrames }, tools, locals) {
  const { rows, uses, moves } = tools;
  const longest = Math.max(...rows.map((row) => Number(row.echoTime ?? 0) * Number(row.rowFrames)));
  const size = 10 ** Math.ceil(Math.log10(longest + 4));
  const distance = code`${echoTime} * ${rowFrames} >> 1`;
  locals.declare(code`ring = new Float32Array(${size})`);
  if (!moves('echoTime') && !uses.some((use) => use.hasCloseEcho)) {
    // The sides go round one ring, half a turn apart.
    locals.declare(`distance = ${distance}`);
    return ['frame', '(frame + distance)'].map((frame, side) => {
      const place = `ring[${frame} % (2 * distance)]`;
      return code`${place} = ${sides[side]} + ${place} * ${echoAmount} / 255`;
    });
  }
  // At no distance, only the right side has an echo: of what the filter has yet to get.
  return ['0', 'inLeft / .32768'].map((close, side) => {
    const earlier = code`ring[((frame - (${distance})) * 2 + ${size + 1 - side}) % ${size}]`;
    const echo = code`(${distance} ? ${earlier} : ${close}) * ${echoAmount} / 255`;
    return code`ring[(frame * 2 + ${side}) % ${size}] = ${sides[side]} + ${echo}`;
  });
}

/** @type {Routine} */
export const chainRoutine = {
  key: 'soundbox chain',
  isPlain: true,
  write(terms, tools) {
    const { distortion, drive, panAmount, panRate, echoAmount, rowFrames } = terms;
    const locals = new Locals('low = 0', 'band = 0', 'sample', 'tune');
    const distorting = code`${distortion} && (sample =
      Math.sin(Math.max(-1, Math.min(1, sample * ${distortion})) * 1.57) / ${distortion});`;
    const pan = panAmount && wave(0, cyclesOf(panRate, rowFrames), tools);
    // The drive is over 32, each side has half, and 32,768 is full scale.
    const step = code`${filterOf(terms, tools)} ${distortion !== 0 && distorting}
      sample *= ${drive} / 21;
      ${pan !== 0 && code`tune = sample * ${pan} * ${panAmount} / 256;`}`;
    const sides = pan ? ['sample - tune', 'sample + tune'] : ['sample', 'sample'];
    const output = echoAmount ? withEcho(sides, terms, tools, locals) : sides;
    return { setup: locals.write(), step, output };
  },
};
