// A Jagex sound effect: a .synth file, the same as JSON, or one of those in a sounds.dat.

import { isRecord } from '../../base/check.js';
import { warnOnce } from '../../base/error.js';
import { formatJson } from '../../base/json.js';
import { KIND_JAGEX, SET_EIGHT_BIT } from '../../core/abi.js';
import { noteJob } from '../../song/image.js';
import { DEFAULT_NOTE, DEFAULT_ROW_LEN, SONG_RATE } from '../../song/score.js';
import { DOCUMENT } from '../priorities.js';
import { readArchive } from './archive.js';
import { checkEffect, MODULATORS, OLD_LAYOUT, WAVES } from './effect.js';
import { fromSynth, toSynth } from './synth.js';

/**
 * @import { Effect, Tone } from './effect.js'
 * @import { Engine, FilePiece, Form, Kind } from '../engine.js'
 */

// As cache tools name their files.
const CACHE_NAME = /(^|[/\\])(\d+|sounds)\.dat$/i;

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
const kind = {
  name: 'jagex',
  label: 'Jagex effect',
  linkNumber: 2,
  options: ['loops', 'note'],
  toInstrument: effectOf,

  job(piece, options) {
    const { note, format } = options;
    if (note !== undefined) {
      const sound = { instrument: effectOf(piece), note, rowLen: DEFAULT_ROW_LEN };
      return noteJob(sound, options, instrument.encode, instrument.noteFrames);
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

/** @type {import('../../song/instruments.js').InstrumentType} */
const instrument = {
  check: checkEffect,
  encode: (effect) => ({ kind: KIND_JAGEX, data: toSynth(effect) }),
  /** @param {Effect} effect */
  noteFrames({ tones }, note) {
    const ms = Math.max(0, ...tones.map((tone) => (tone ? tone.start + tone.duration : 0)));
    return (ms / 1000) * SONG_RATE * 2 ** ((DEFAULT_NOTE - note) / 12);
  },
};

/** @type {Form} */
const jsonForm = {
  priority: DOCUMENT,
  matches: ({ value }) => isRecord(value) && value.engine === 'jagex',
  read({ value }) {
    /** @type {string[]} */
    const warnings = [];
    return { kind: 'jagex', bytes: toSynth(checkEffect(value, undefined, warnings)), warnings };
  },
};

/** @type {Engine} */
export const jagex = {
  name: 'jagex',
  label: 'Jagex',
  instrument,
  kind,
  extensions: ['.synth'],

  namePattern: CACHE_NAME,

  guess({ bytes, extension, name }) {
    /** @type {FilePiece} */
    const piece = { kind: 'jagex', bytes, warnings: [] };
    if (fromSynth(bytes)) return piece;
    const looksOurs =
      extension === '.synth' || CACHE_NAME.test(name) || startsLikeTone(bytes.subarray(0, 7));
    return readArchive(bytes, name) ?? (looksOurs ? piece : undefined);
  },

  forms: [jsonForm],

  instrumentWriters: {
    '.synth'(piece) {
      const { note } = piece;
      if (note !== DEFAULT_NOTE)
        warnOnce(piece, `a .synth file has no note, so it plays at ${DEFAULT_NOTE}, not ${note}`);
      return toSynth(/** @type {Effect} */ (piece.instrument));
    },
  },
};
