// Writes the player around its inner loops. It goes through each track row by row, and synthesizes
// every distinct note only once.

import { choice, code, namesIn, shorten } from '../../../base/code.js';
import { PAUSE, SLICE_CLOCK } from '../../../base/code-slices.js';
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

/**
 * Each inner loop is a function of its own, with all that it needs as parameters. That makes it
 * twice as fast, and it costs little: the lists are all the same, so they zip to one.
 * @param {Features} features
 * @param {string[]} parameters
 * @param {boolean} [isSliced]
 */
function playRows(features, parameters, isSliced) {
  const { rowFrames, frames, noteFrames, lfoSpeed, noise, echoAmount, echoHalfRows } =
    features.terms;
  /** @param {string} body */
  const apart = (body) => `((${parameters}) => {${body}})(${parameters})`;
  const noteInRow = code`
    patterns[sequence.charCodeAt(row / ${PATTERN_ROWS}) - ${FIRST_PATTERN}]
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
    mono.fill(0);
    for (
      let samples, start, note, ${features.hasNoteOffs && 'held,'} cache = {}, end = 0, row = 0
        ${echoAmount !== 0 && code`, echo = new Float32Array(${echoLength(features)})`};
      (start = row * ${rowFrames}) < ${frames};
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
      ${Boolean(isSliced) && PAUSE}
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
 * @param {Features} features
 * @param {import('../../engine.js').Manner} manner
 */
export function writePlayer(features, { isSliced = false }) {
  const { pieces, terms, isSequenced } = features;
  const draft = code`${isSequenced ? playRows(features, []) : playOneNote(features)} ${terms.frames}`;
  const [pieceColumns, columns] = [PIECE_COLUMNS, TRACK_COLUMNS].map((all) => usedIn(all, draft));
  const parameters = [...columns, ...pieceColumns, ...usedIn(SHARED, draft)];
  const playTrack = isSequenced ? playRows(features, parameters, isSliced) : playOneNote(features);

  const isAlone = pieces.length === 1;
  const data = pieces.map(({ row, tracks }) => [
    ...cellsOf(row, pieceColumns),
    ...tracks.map((track) => `[${cellsOf(track, columns)}]`),
  ]);
  const needsLoop = isSequenced || !isAlone || !pieces[0].tracks.length;
  const source = code`${isSliced && 'async'} ${isAlone ? 'context' : '(context, index = 0)'} => {
    let ${!isAlone && `[${[...pieceColumns, '...tracks']}] = ${DATA}[index],`}
      ${isSequenced && terms.noise !== 0 && 'random = 0,'}
      ${isSliced && isSequenced && `${SLICE_CLOCK},`}
      sonantWaves = [],
      mono = new Float32Array(${terms.frames}),
      buffer = context.createBuffer(2, ${terms.frames}, ${SONG_RATE}),
      left = buffer.getChannelData(0),
      right = buffer.getChannelData(1);
    ${fillWaves(features)}
    ${needsLoop ? `for (let [${columns}] of ${isAlone ? DATA : 'tracks'}) {${playTrack}}` : playTrack}
    return buffer;
  }`;
  const [before, after] = shorten(source).split(DATA);
  if (after === undefined) return { before, data: [], after: '' };
  return {
    before: `${before}[`,
    data: data.map((cells) => (isAlone ? `${cells}` : `[${cells}]`)),
    after: `]${after}`,
  };
}
