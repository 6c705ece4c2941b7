import { isRecord } from '../base/check.js';
import { formatJson } from '../base/json.js';
import { encodeInstrument } from '../engines/index.js';
import { GUESS, SONG } from '../engines/priorities.js';
import { songJob } from '../song/image.js';
import { engineName } from '../song/instruments.js';
import { isTrackList, SONG_RATE } from '../song/score.js';
import { songToJs } from '../song/text.js';

/**
 * @import { Form, Kind } from '../engines/engine.js'
 * @import { SongPiece } from '../song/piece.js'
 */

const ROWS_A_BEAT = 4;

/** Programs are full of pairs such as `[0, []]`. @type {Form} */
export const emptySongForm = {
  priority: GUESS + 1,
  matches: ({ value }) =>
    Array.isArray(value) &&
    !Array.isArray(value[0]) &&
    !isRecord(value[0]) &&
    isTrackList(value[1]),
  read: ({ value }) => ({ kind: 'song', song: value }),
};

/** @type {Form} */
export const songForm = {
  ...emptySongForm,
  priority: SONG,
  matches: (literal, options) => emptySongForm.matches(literal, options) && literal.value[1].length,
};

/** @type {Kind<SongPiece>} */
export const songKind = {
  name: 'song',
  label: 'song',
  linkNumber: 0,
  options: ['loops', 'range'],

  job: ({ song }, options) => songJob(song, options, encodeInstrument),

  describe({ song: [rowLen, tracks, extras] }) {
    const { version: _, ...named } = extras ?? {};
    return {
      ...named,
      rowLen,
      bpm: Math.round((600 * SONG_RATE) / ROWS_A_BEAT / rowLen) / 10,
      tracks: tracks.map(([instrument, sequence, patterns, { effect, ...levels } = {}]) => ({
        engine: engineName(instrument),
        steps: sequence.length,
        patterns: patterns.length,
        notes: sequence.flatMap((step) => patterns[step - 1] ?? []).filter((note) => note > 0)
          .length,
        ...levels,
        ...(effect && { effect: effect.engine }),
      })),
    };
  },

  writers: {
    '.json': ({ song }) => `${formatJson(song)}\n`,
    '.js': ({ song }) => `const song = ${songToJs(song)};\n`,
  },
};
