import { isRecord } from '../base/check.js';
import { scoreJob } from '../engines/index.js';
import { GUESS, SONG } from '../engines/priorities.js';
import { describeSong } from '../song/describe.js';
import { isTrackList } from '../song/score.js';
import { songToJs, songToJson } from '../song/text.js';

/**
 * @import { Form, Kind } from '../engines/engine.js'
 * @import { SongPiece } from '../song/piece.js'
 */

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
  options: ['loops', 'range', 'track'],

  job: ({ song }, options) => scoreJob(song, options),

  describe: ({ song }) => describeSong(song),

  writers: {
    '.json': ({ song }) => `${songToJson(song)}\n`,
    '.js': ({ song }) => `const song = ${songToJs(song)};\n`,
  },
};
