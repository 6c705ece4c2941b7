// Writes the player around its inner loops. It goes through each track row by row, and synthesizes
// every distinct note only once.

import { choice, code, namesIn, shorten } from '../../../base/code.js';
import { PAUSE, SLICE_CLOCK } from '../../../base/code-slices.js';
import { writePump } from '../../../base/code-stream.js';
import { cellsOf } from '../../../base/code-table.js';
import { NOTE_OFF, PATTERN_ROWS, SONG_RATE } from '../../../song/score.js';
import { PIECE_COLUMNS, TRACK_COLUMNS } from './features.js';
import { addLoop, echoLength, fillWaves, mixLoop, NOISE_TAKES, noteLoop } from './loops.js';
import { FIRST_PATTERN, REST } from './notes.js';

/** @import { Features } from './features.js' */

// This stands in for the pieces' data.
const DATA = '#';

// A track is not mixed once its echo has fallen by this many nepers (78 dB).
const ECHO_DECAY = 9;

/** What the inner loops may need, beside the settings. */
const SHARED = 'sonantWaves mono echo left right samples start note held random'.split(' ');

/** The row that a stream plays at `row`. Its loop is made of whole steps. @param {Features} features */
const loopedRow = ({ terms: { loopRow, loopRows } }) =>
  loopRow === 0
    ? code`row % ${loopRows}`
    : code`Math.min(row, (row - ${loopRow}) % ${loopRows} + ${loopRow})`;

/**
 * Each inner loop is a function of its own, with all that it needs as parameters. That makes it
 * twice as fast, and it costs little: the lists are all the same, so they zip to one.
 * @param {Features} features
 * @param {string[]} parameters
 * @param {string} [afterRow] statements
 */
function playRows(features, parameters, afterRow = '') {
  const { isStreamed } = features;
  const { rowFrames, frames, noteFrames, lfoSpeed, noise, echoAmount, echoHalfRows } =
    features.terms;
  /** @param {string} body */
  const apart = (body) => `((${parameters}) => {${body}})(${parameters})`;
  const noteInRow = code`
    patterns[sequence.charCodeAt(${isStreamed ? loopedRow(features) : 'row'} / ${PATTERN_ROWS}) - ${FIRST_PATTERN}]
      ?.charCodeAt(row % ${PATTERN_ROWS}) - ${REST}`;
  const findNoteOff = code`
    for (held = 0; held < ${noteFrames} && (row => ${noteInRow})(row + held / ${rowFrames}) != ${NOTE_OFF}; )
      held += ${rowFrames};`;
  // The LFO has a cycle of 256 rows at a speed of 1.
  const key = code`[note
    ${lfoSpeed !== 0 && code`, row * ${lfoSpeed} % 256`}
    ${noise !== 0 && code`, ${noise} && random++ % ${NOISE_TAKES}`}]`;
  const isAwake =
    echoAmount === 0
      ? 'start < end'
      : code`(start - end) * (255 - ${echoAmount}) <= ${Math.ceil((ECHO_DECAY * 255) / 2)} * ${echoHalfRows} * ${rowFrames}`;
  return code`
    let [sequence, ...patterns] = notes.split(" ");
    ${isStreamed ? code`let mono = new Float32Array(${noteFrames} + ${rowFrames});` : 'mono.fill(0);'}
    for (
      let samples, start, note, ${features.hasNoteOffs && 'held,'} cache = {}, end = 0, row = 0
        ${echoAmount !== 0 && code`, echo = new Float32Array(${echoLength(features)})`};
      (start = row * ${rowFrames}) < ${isStreamed ? Infinity : frames};
      row++
    ) {
      note = ${noteInRow};
      if (note > 0) {
        end = start + ${noteFrames};
        ${features.hasNoteOffs && findNoteOff}
        samples = ${choice(features.terms.neverRepeats, '{}', 'cache')}[${key}] ??=
          ${apart(code`samples = new Float32Array(${noteFrames}); ${noteLoop(features)} return samples`)};
        ${apart(addLoop(features))};
      }
      if (${isAwake}) ${apart(mixLoop(features))};
      ${afterRow}
    }`;
}

/** @param {Features} features */
function playOneNote(features) {
  const echo = code`let echo = new Float32Array(${echoLength(features)});`;
  return code`${features.terms.echoAmount !== 0 && echo} ${noteLoop(features)} ${mixLoop(features)}`;
}

/**
 * @param {string[]} names
 * @param {string} source
 */
function usedIn(names, source) {
  const used = namesIn(source);
  return names.filter((name) => used.includes(name));
}

/**
 * The settings that the player's code needs, and their values.
 * @param {Features} features
 */
function layOut(features) {
  const { pieces, terms, isSequenced } = features;
  const draft = code`${isSequenced ? playRows(features, []) : playOneNote(features)} ${terms.frames}`;
  const [pieceColumns, columns] = [PIECE_COLUMNS, TRACK_COLUMNS].map((all) => usedIn(all, draft));
  const isAlone = pieces.length === 1;
  return {
    columns,
    parameters: [...columns, ...pieceColumns, ...usedIn(SHARED, draft)],
    data: pieces.map(({ row, tracks }) => [
      ...cellsOf(row, pieceColumns),
      ...tracks.map((track) => `[${cellsOf(track, columns)}]`),
    ]),
    tracks: isAlone ? DATA : 'tracks',
    opening: code`${isAlone ? 'context' : '(context, index = 0)'} => {
      let ${!isAlone && `[${[...pieceColumns, '...tracks']}] = ${DATA}[index],`}
        ${isSequenced && terms.noise !== 0 && 'random = 0,'}
        sonantWaves = [],`,
  };
}

/**
 * Each track is a generator, which mixes a row at each turn.
 * @param {Features} features
 */
export function writeStreamer(features) {
  const { rowFrames, frames } = features.terms;
  const { columns, parameters, data, tracks, opening } = layOut(features);
  const pump = writePump({
    frames,
    rate: SONG_RATE,
    blockFrames: rowFrames,
    refill: code`left = new Float32Array(${rowFrames}), right = new Float32Array(${rowFrames}),
      players.map(sample => sample.next())`,
    sample: code`(channel ? right : left)[now % ${rowFrames}]`,
  });
  const source = code`${opening} left, right,
    players = ${tracks}.map(function* ([${columns.join()}]) {
      ${playRows(features, parameters, code`yield mono.copyWithin(0, ${rowFrames})`)}
    }),
    ${pump};
    ${fillWaves(features)}
    pump();
    return node
  }`;
  return splitAtData(shorten(source), data);
}

/**
 * @param {Features} features
 * @param {boolean} isSliced
 */
export function writePlayer(features, isSliced) {
  const { pieces, terms, isSequenced } = features;
  const { columns, parameters, data, tracks, opening } = layOut(features);
  const playTrack = isSequenced
    ? playRows(features, parameters, isSliced ? PAUSE : '')
    : playOneNote(features);
  const needsLoop = isSequenced || pieces.length > 1 || !pieces[0].tracks.length;
  const source = code`${isSliced && 'async'} ${opening}
      ${isSliced && isSequenced && `${SLICE_CLOCK},`}
      mono = new Float32Array(${terms.frames}),
      buffer = context.createBuffer(2, ${terms.frames}, ${SONG_RATE}),
      left = buffer.getChannelData(0),
      right = buffer.getChannelData(1);
    ${fillWaves(features)}
    ${needsLoop ? `for (let [${columns}] of ${tracks}) {${playTrack}}` : playTrack}
    return buffer;
  }`;
  return splitAtData(shorten(source), data);
}

/**
 * @param {string} source with a # where the data goes, if it has any
 * @param {string[][]} pieces the cells of each
 */
export function splitAtData(source, pieces) {
  const [before, after] = source.split(DATA);
  if (after === undefined) return { before, data: [], after: '' };
  const data = pieces.map((cells) => (pieces.length === 1 ? `${cells}` : `[${cells}]`));
  return { before: `${before}[`, data, after: `]${after}` };
}
