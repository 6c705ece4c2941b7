// What every song has: a row length, and tracks of steps and patterns. See docs/songs.md.

import { checkInteger, checkList } from '../base/check.js';
import { MAX_PATTERNS, MAX_STEPS, MAX_TRACKS } from '../base/limits.js';

/**
 * @typedef {number[] | { engine: string, [field: string]: any }} Instrument
 *
 * @typedef {object} TrackExtras
 * @property {number} [volume] 1 by default
 * @property {number} [pan] -1 to 1
 * @property {{ engine: string, [field: string]: any }} [effect] a SynthDef
 *
 * @typedef {object} SongExtras
 * @property {number} version
 * @property {string} [title]
 * @property {string} [author]
 * @property {number} [loop] the row that a loop returns to
 *
 * @typedef {[instrument: Instrument, sequence: number[], patterns: number[][], extras?: TrackExtras]} Track
 * @typedef {[rowLen: number, tracks: Track[], extras?: SongExtras]} Song
 */

export const SONG_RATE = 44100;
export const PATTERN_ROWS = 32;
export const NOTE_OFF = -1;
export const DEFAULT_NOTE = 147;
export const DEFAULT_ROW_LEN = 5513;

const LARGEST_WORD = 2 ** 31 - 1;

/** Whether it has the shape of a song's tracks. @param {unknown} value */
export const isTrackList = (value) =>
  Array.isArray(value) && (!value.length || value.some(Array.isArray));

/** @param {unknown} value */
export const checkRowLen = (value) => checkInteger(value ?? 0, 'the row length', 1, LARGEST_WORD);

/**
 * Returns the row length and the tracks, with every hole filled and every pattern 32 rows long.
 * @param {unknown[]} song
 * @param {string[]} warnings
 * @param {(instrument: unknown, place: string, warnings: string[]) => Instrument} checkInstrument
 * @param {number} lowestNote 0, or NOTE_OFF where that is allowed
 * @returns {Song}
 */
export function checkScore([rowLen, tracks], warnings, checkInstrument, lowestNote) {
  /** @type {(track: unknown, index: number) => Track} */
  const checkTrack = (track, index) => {
    const place = `track ${index + 1}`;
    const [instrument, sequence, patterns] = checkList(track, place, 4, 'parts');
    return [
      checkInstrument(instrument, place, warnings),
      checkList(sequence, place, MAX_STEPS, 'steps').map((step, i) =>
        checkInteger(step ?? 0, `${place}, step ${i + 1}`, 0, LARGEST_WORD),
      ),
      checkList(patterns, place, MAX_PATTERNS, 'patterns').map((pattern, i) => {
        const where = `${place}, pattern ${i + 1}`;
        const rows = checkList(pattern, where, Infinity, 'rows');
        if (rows.slice(PATTERN_ROWS).some(Boolean)) {
          warnings.push(`${where}: notes after row ${PATTERN_ROWS} are left out`);
        }
        return Array.from({ length: PATTERN_ROWS }, (_, row) =>
          checkInteger(rows[row] ?? 0, `${where}, row ${row + 1}`, lowestNote, 255),
        );
      }),
    ];
  };
  return [checkRowLen(rowLen), checkList(tracks, 'the song', MAX_TRACKS, 'tracks').map(checkTrack)];
}
