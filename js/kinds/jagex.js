// A Jagex sound effect: a .synth file, or the same as JSON.

import { isRecord, wrongValue } from '../check.js';
import { KIND_JAGEX, SET_EIGHT_BIT } from '../core/abi.js';
import { warnOnce } from '../error.js';
import { formatJson } from '../formats/song-text.js';
import { checkEffect, MODULATORS, OLD_LAYOUT, WAVES } from '../jagex/effect.js';
import { fromSynth, toSynth } from '../jagex/synth.js';
import { noteJob } from '../song/image.js';
import { DEFAULT_NOTE, DEFAULT_ROW_LEN, SONG_RATE } from '../song/score.js';

/**
 * @import { Effect, Tone } from '../jagex/effect.js'
 * @import { FilePiece, Kind } from './kind.js'
 */

/**
 * Whether bytes start as a tone does, so that a damaged file gets its diagnosis without a name.
 * @param {Uint8Array} bytes
 */
function startsLikeTone([wave, ...pitch]) {
  return wave > 0 && wave < WAVES.length && [0, 1, 4, 5].every((i) => pitch[i] === 0);
}

/** @param {FilePiece} piece a loaded one */
const effectOf = ({ bytes }) => /** @type {Effect} */ (fromSynth(bytes));

/** @type {(tone: Tone, slot: number) => object} */
function describeTone(tone, slot) {
  const { start, duration, pitch, harmonics, echo, filter } = tone;
  const uses = [
    ...MODULATORS.map(([name]) => name).filter((name) => tone[name]),
    ...(echo?.delay && echo.volume ? ['echo'] : []),
    ...(filter ? ['filter'] : []),
  ];
  return { slot: slot + 1, start, duration, wave: pitch.wave, harmonics: harmonics.length, uses };
}

/** @type {Kind<FilePiece>} */
export const jagexKind = {
  name: 'jagex',
  extensions: ['.synth'],
  options: ['loops', 'note'],

  guess({ bytes, extension }) {
    const isOurs =
      extension === '.synth' || startsLikeTone(bytes.subarray(0, 7)) || fromSynth(bytes);
    return isOurs ? { kind: 'jagex', bytes, warnings: [] } : undefined;
  },

  fromValue(value) {
    if (!isRecord(value) || value.engine !== 'jagex') return undefined;
    /** @type {string[]} */
    const warnings = [];
    return { kind: 'jagex', bytes: toSynth(checkEffect(value, undefined, warnings)), warnings };
  },

  job(piece, options) {
    const { note, format } = options;
    if (note !== undefined) {
      const sound = { instrument: effectOf(piece), note, rowLen: DEFAULT_ROW_LEN };
      return noteJob(sound, options, jagexEngine.encode, jagexEngine.noteFrames);
    }
    const settings = format === 'u8' ? [SET_EIGHT_BIT, 1] : [];
    return { kind: KIND_JAGEX, data: piece.bytes, settings };
  },

  describe(piece) {
    const { layout, loop, tones } = effectOf(piece);
    return {
      layout: layout ? `${OLD_LAYOUT}` : 'later',
      ...(loop && { loop }),
      tones: tones.flatMap((tone, slot) => (tone ? [describeTone(tone, slot)] : [])),
    };
  },

  writers: {
    '.json': (piece) => `${formatJson(effectOf(piece))}\n`,
    '.synth': ({ bytes }) => bytes.slice(),
  },
};

/** @type {import('../song/instruments.js').InstrumentEngine} */
export const jagexEngine = {
  name: 'jagex',
  check: checkEffect,
  encode: (effect) => ({ kind: KIND_JAGEX, data: toSynth(effect) }),
  /** @param {Effect} effect */
  noteFrames({ tones }, note) {
    const ms = Math.max(0, ...tones.map((tone) => (tone ? tone.start + tone.duration : 0)));
    return (ms / 1000) * SONG_RATE * 2 ** ((DEFAULT_NOTE - note) / 12);
  },
};

/** The .synth file of a lone instrument. @param {import('./kind.js').InstrumentPiece} piece */
export function instrumentToSynth(piece) {
  const { instrument, note } = piece;
  const engine = Array.isArray(instrument) ? 'sonant' : instrument.engine;
  if (engine !== 'jagex')
    throw wrongValue(engine, "the instrument's engine", 'jagex, for a .synth file', 'unsupported');
  if (note !== DEFAULT_NOTE)
    warnOnce(piece, `a .synth file has no note, so it plays at ${DEFAULT_NOTE}, not ${note}`);
  return toSynth(/** @type {Effect} */ (instrument));
}
