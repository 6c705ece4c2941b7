import { isRecord } from '../check.js';
import { KilotoneError } from '../error.js';
import { fromCSong, fromLegacySong, fromQ1k3 } from '../formats/legacy.js';
import { fromSnt, SNT_BYTES } from '../formats/snt.js';
import { formatJson, songToJs } from '../formats/song-text.js';
import { songJob } from '../song/image.js';
import { encodeInstrument, engineName } from '../song/instruments.js';
import { toPlSynthC } from '../song/pl-synth.js';
import { SONG_RATE } from '../song/score.js';
import { checkSong } from '../song/song.js';

/** @import { Kind, SongPiece } from './kind.js' */

const ROWS_A_BEAT = 4;

/**
 * @param {unknown} value
 * @param {string[]} warnings
 * @returns {unknown[] | undefined}
 */
function songArrayIn(value, warnings) {
  if (isRecord(value)) {
    if ('songData' in value) return fromLegacySong(value, warnings);
    return 'tracks' in value && 'row_len' in value ? fromCSong(value) : undefined;
  }
  if (!Array.isArray(value) || Array.isArray(value[0]) || isRecord(value[0])) return undefined;
  /** @param {unknown} tracks */
  const isTrackList = (tracks) =>
    Array.isArray(tracks) && (!tracks.length || tracks.some(Array.isArray));
  if (isTrackList(value[1])) return value;
  return value.length === 4 && isTrackList(value[3]) ? fromQ1k3(value) : undefined;
}

/** @type {Kind<SongPiece>} */
export const songKind = {
  name: 'song',
  extensions: ['.json', '.js', '.mjs', '.h', '.snt', '.url', '.txt'],
  options: ['loops', 'range'],

  guess({ bytes, extension }) {
    if (bytes.length !== SNT_BYTES) {
      if (extension !== '.snt') return undefined;
      const code = bytes.length < SNT_BYTES ? 'truncated' : 'invalid';
      const cause = bytes.length < SNT_BYTES ? 'is cut short' : 'is too long';
      throw new KilotoneError(
        code,
        `it ${cause}: a .snt file has ${SNT_BYTES} bytes, not ${bytes.length}`,
      );
    }
    /** @type {string[]} */
    const warnings = [];
    return { kind: 'song', song: checkSong(fromSnt(bytes, warnings), warnings), warnings };
  },

  fromValue(value) {
    /** @type {string[]} */
    const warnings = [];
    const array = songArrayIn(value, warnings);
    return array && { kind: 'song', song: checkSong(array, warnings), warnings };
  },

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
    '.h': toPlSynthC,
  },
};
