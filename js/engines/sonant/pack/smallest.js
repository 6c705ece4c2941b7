// The player for `--smallest`. It has no table of waves and no cache, so it computes every note
// anew, and it rounds what is not heard. Its data can be laid out in several ways, and it takes the
// one that zips best.

import { choice, code, grouped, product, shorten, stringLiteral, sum } from '../../../base/code.js';
import { cellsOf, columnsIn, termsOf, valuesIn } from '../../../base/code-table.js';
import { compress } from '../../../base/compression.js';
import { PATTERN_ROWS, SONG_RATE } from '../../../song/score.js';
import { filterOutput, integration } from './loops.js';
import { FIRST_PATTERN, REST } from './notes.js';
import { splitAtData } from './player.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { OwnScript } from '../../engine.js'
 * @import { Features, Row } from './features.js'
 */

// Sonant's table of sines has 2,048 steps up to the song's rate, and its filter moves in those.
const HERTZ_A_STEP = SONG_RATE / 2048;

// The frames of notes and of mixing between two pauses: about 50 ms.
const SLICE_FRAMES = 5e5;

// Of `phase`, in cycles.
const WAVEFORMS = [
  'Math.sin(phase * 6.2832)',
  'phase % 1 > .5 ? -1 : 1',
  'phase % 1 - .5',
  'phase % 1 > .5 ? 3 - phase % 1 * 4 : phase % 1 * 4 - 1',
];

/** @param {number[]} used */
function writeWave(used) {
  const [last, ...others] = [...new Set([0, ...used])].sort((a, b) => a - b);
  return others.reduce(
    (lower, form) => `form ${form > 1 ? `> ${form - 1}` : ''} ? ${WAVEFORMS[form]} : ${lower}`,
    WAVEFORMS[last],
  );
}

/** @type {(phase: Term, form?: Term) => string} */
const wave = (phase, form = 0) => code`wave(${phase} ${form !== 0 && code`, ${form}`})`;

/** @type {(value: Term | undefined, convert: (value: number) => number) => number | undefined} */
const converted = (value, convert) => (value === undefined ? value : convert(Number(value)));

/** Within half a percent. @param {number} value */
const rough = (value) => Number(value.toPrecision(3));

/**
 * A track's settings in this player's units.
 * @param {Row} track
 * @param {number} rowFrames
 * @returns {Row}
 */
const rowOf = ({ echoHalfRows, ...track }, rowFrames) => ({
  ...track,
  attack: rough(Number(track.attack)) || 1,
  release: rough(Number(track.release)),
  noteFrames: rough(Number(track.noteFrames)),
  noise: 2 * Number(track.noise),
  cutoff: converted(track.cutoff, (hertz) => Math.floor(hertz / HERTZ_A_STEP)),
  // The echo's array is read ahead of the frame by twice this, so it matters without an echo too.
  echoHalfRows: converted(echoHalfRows, (halves) =>
    halves * rowFrames < 2 ? 2 / rowFrames : halves,
  ),
});

/**
 * @param {Record<string, Term>} terms
 * @param {number} n 1 or 2
 */
function oscillator(terms, n) {
  const octaves = sum(
    code`${grouped(sum('note', terms[`pitch${n}`]))} / 12`,
    terms[`detune${n}`] && code`${terms[`detune${n}`]} / 873`,
  );
  const bend = terms[`bends${n}`] ? code`${choice(terms[`bends${n}`], 'envelope', 1)} ** 2` : 1;
  const lfo = n === 1 ? choice(terms.lfoOnPitch, 'lfo', 1) : 1;
  const phase = `phase${n} += ${product(`step${n}`, bend, lfo)}`;
  return {
    start: `phase${n} = 0, step${n} = 2 ** (${octaves} - 8)`,
    level: product(wave(phase, terms[`wave${n}`]), terms[`volume${n}`]),
  };
}

/**
 * Adds a row's note to `mono`, and mixes the row. The echo lives in `mono` too, behind the frame:
 * as in the usual player, the left side enters it, and the right takes each place over.
 * @param {Record<string, Term>} terms
 * @param {Row[]} tracks
 * @param {boolean} isUnstable
 */
function writeRow(terms, tracks, isUnstable) {
  const { rowFrames, noteFrames, attack, release, noise, lfoAmount, echoAmount, panAmount } = terms;
  /** @type {(speed: Term, amount: Term, frame: string, form?: Term) => Term} */
  const sweep = (speed, amount, frame, form) =>
    sum(
      amount &&
        code`${wave(code`${frame} * ${speed} / ${rowFrames} / 256`, form)} * ${amount} / 512`,
      0.5,
    );
  const now = code`(row * ${rowFrames} + frame)`;
  const hasEcho = echoAmount !== 0;
  /** @param {number} delays */
  const mono = (delays) =>
    code`mono[${sum(now.slice(1, -1), hasEcho ? product(delays, 'delay') : 0)}]`;
  const oscillators = [1, 2].filter((n) => terms[`volume${n}`]).map((n) => oscillator(terms, n));
  const source = sum(
    ...oscillators.map(({ level }) => level),
    product('(Math.random() - .5)', noise, 'envelope'),
  );
  const coefficient = code`${wave(code`(${product(terms.cutoff, choice(terms.lfoOnCutoff, 'lfo', 1))} | 0) / 4096`)} * 1.5`;
  const filtering = terms.filter !== 0 && [
    `lfo = ${coefficient}`,
    integration('low', 'lfo * band', isUnstable),
    code`high = ${terms.resonance} / 255 * (sample - band) - low`,
    integration('band', 'lfo * high', isUnstable),
  ];
  const steps = [
    code`envelope = Math.min(1, frame / ${attack} ${release !== 0 && code`, (${noteFrames} - frame) / ${release}`})`,
    ...(terms.lfoOnPitch || terms.lfoOnCutoff
      ? [code`lfo = ${sweep(terms.lfoSpeed, lfoAmount, now, terms.lfoWave)}`]
      : []),
    `sample = (${source}) * envelope`,
    ...(filtering || []),
    code`${mono(2)} += ${filtering ? filterOutput(valuesIn(tracks, 'filter')) : 'sample'}`,
  ];
  const variables = [
    ...oscillators.map(({ start }) => start),
    ...(filtering ? ['high, low = 0, band = 0'] : []),
    'envelope, lfo, sample',
  ];
  const sides = hasEcho
    ? [
        code`${mono(2)} = sample - lfo + ${mono(0)} * ${echoAmount} / 255`,
        code`${mono(1)} = lfo + ${mono(1)} * ${echoAmount} / 255`,
      ]
    : ['sample - lfo', 'lfo'];
  const outputs = [terms.leftLevel, terms.rightLevel].map(
    (level, side) =>
      code`${['left', 'right'][side]}[${now.slice(1, -1)}] += ${level === 1 ? sides[side] : code`${level} * (${sides[side]})`}`,
  );
  return code`
    for (let ${variables.join()}, frame = note > 0 && ${noteFrames}; frame--; )
      ${steps.join()};
    for (let lfo, sample, frame = 0; frame < ${rowFrames}; frame++)
      sample = ${mono(2)} * ${terms.master} / 107143,
      lfo = sample * ${grouped(sweep(terms.panSpeed, panAmount, now))},
      ${outputs.join()};`;
}

/**
 * The ways to hold a track's notes: how to write them, and how to read a row's.
 * @param {string[][]} all for each track, its sequence and its patterns
 */
function noteForms(all) {
  /** @param {string[]} texts */
  const flat = ([sequence, ...patterns]) =>
    [...sequence]
      .map((step) => (patterns[step.charCodeAt(0) - FIRST_PATTERN] ?? '').padEnd(PATTERN_ROWS, ','))
      .join('')
      .replace(/,+$/, '');
  const step = all.every((texts) => texts.length <= 11)
    ? 'sequence[row >> 5]'
    : `sequence.charCodeAt(row >> 5) - ${FIRST_PATTERN}`;
  return [
    {
      names: 'sequence',
      texts: all.map((texts) => [flat(texts)]),
      read: 'sequence.charCodeAt(row)',
    },
    {
      names: 'sequence, ...patterns',
      texts: all,
      read: `patterns[${step}]?.charCodeAt(row % ${PATTERN_ROWS})`,
    },
  ];
}

/** @param {OwnScript} script */
const zippedSize = async ({ before, data, after }) =>
  (await compress(`${before}${data}${after}`, 'deflate')).length;

/**
 * @param {Features} features
 * @param {OwnScript} usual what is taken if nothing is smaller
 */
export async function writeSmallest(features, usual) {
  if (!features.isSequenced || features.hasNoteOffs || features.terms.addsLfo) return usual;
  const pieces = features.pieces.map(({ row, tracks }) => ({
    row,
    tracks: tracks.map((track) => rowOf(track, Number(row.rowFrames))),
  }));
  const tracks = pieces.flatMap((piece) => piece.tracks);
  const pieceTerms = termsOf(pieces.map(({ row }) => row));
  const trackTerms = termsOf(
    tracks,
    Object.keys(features.terms).filter((name) => !(name in pieceTerms)),
  );
  const terms = { ...trackTerms, ...pieceTerms };
  const { rowFrames, frames, echoHalfRows } = terms;
  const playRow = writeRow(terms, tracks, features.hasUnstableFilter);
  const waves = ['wave1', 'wave2', 'lfoWave'].flatMap((name) => valuesIn(tracks, name)).map(Number);
  const longestRow = Math.max(
    ...pieces.flatMap(({ row, tracks }) =>
      tracks.map(({ noteFrames }) => Number(noteFrames) + Number(row.rowFrames)),
    ),
  );
  const sliceRows = 2 ** Math.floor(Math.log2(Math.max(1, SLICE_FRAMES / longestRow)));
  const longest = Math.max(...pieces.map(({ row }) => Number(row.frames) + Number(row.rowFrames)));
  const room = Number((1.5 * (longest + 2 * features.longestEchoFrames)).toPrecision(1));
  const isAlone = pieces.length === 1;
  const pieceColumns = Object.keys(pieceTerms).filter((name) => pieceTerms[name] === name);
  const delay = terms.echoAmount !== 0 && code`, delay = ${echoHalfRows} * ${rowFrames} >> 1`;

  /** @type {(form: ReturnType<typeof noteForms>[number], columns: string[]) => OwnScript} */
  function write({ names, texts, read }, columns) {
    const source = code`async ${isAlone ? 'context' : '(context, index = 0)'} => {
      let ${!isAlone && `[${[...pieceColumns, '...tracks']}] = #[index],`}
        buffer = context.createBuffer(2, ${frames}, ${SONG_RATE}),
        left = buffer.getChannelData(0),
        right = buffer.getChannelData(1),
        wave = (phase, form) => ${writeWave(waves)};
      for (let [${[...columns, names].join()}] of ${isAlone ? '#' : 'tracks'})
        for (
          let note, row = 0, mono = new Float32Array(${room}) ${delay};
          row * ${rowFrames} < ${frames};
          ++row % ${sliceRows} || await new Promise(setTimeout)
        ) { note = ${read} - ${REST}; ${playRow} }
      return buffer
    }`;
    const notes = texts.map((list) => list.map(stringLiteral));
    const data = pieces.map(({ row, tracks }) => [
      ...cellsOf(row, pieceColumns),
      ...tracks.map((track) => `[${[...cellsOf(track, columns), ...(notes.shift() ?? [])]}]`),
    ]);
    return splitAtData(shorten(source), data);
  }

  let columns = columnsIn(trackTerms, `${playRow} ${delay}`);
  const texts = tracks.map(({ notes }) => JSON.parse(String(notes)).split(' '));
  const scripts = await Promise.all(
    noteForms(texts).map(async (form) => ({ form, size: await zippedSize(write(form, columns)) })),
  );
  let [{ form, size }] = scripts.sort((a, b) => a.size - b.size);
  // Columns that repeat together zip best side by side: each is tried in every place.
  for (const column of columns) {
    const others = columns.filter((name) => name !== column);
    for (let place = 0; place <= others.length; place++) {
      const order = others.toSpliced(place, 0, column);
      const tried = await zippedSize(write(form, order));
      if (tried < size) [columns, size] = [order, tried];
    }
  }
  return size < (await zippedSize(usual)) ? write(form, columns) : usual;
}
