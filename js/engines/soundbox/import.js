// Makes a song of SoundBox's data, from a text or from a file.

import { checkInteger } from '../../base/check.js';
import { rowOf } from '../../song/cells.js';
import { SONG_RATE } from '../../song/score.js';

/**
 * @typedef {object} Track
 * @property {import('./instrument.js').Patch} patch
 * @property {unknown[]} sequence
 * @property {{ notes: ArrayLike<unknown>, commands: ArrayLike<unknown> }[]} patterns as SoundBox lays
 *   them out: column after column, and the commands' numbers before their values
 * @property {(index: number, value: unknown) => Record<string, any> | undefined} change what a
 *   command sets, if anything
 */

export const COLUMNS = 4;

/** SoundBox is at concert pitch. */
export const TUNING = 440;

/**
 * @param {Track} track
 * @param {Track['patterns'][number]} pattern
 * @param {number} rows
 * @param {string} place
 */
function rowsOfPattern({ change }, { notes, commands }, rows, place) {
  return Array.from({ length: rows }, (_, row) => {
    /** @type {(value: unknown, what: string) => number} */
    const checked = (value, what) =>
      value ? checkInteger(value, `${place}, row ${row + 1}: ${what}`, 0, 255) : 0;
    /** @type {import('../../song/score.js').Cell[]} */
    const cells = [];
    for (let column = 0; column < COLUMNS; column++) {
      const note = checked(notes[row + rows * column], 'a note');
      if (note) cells[column] = { note };
    }
    const number = checked(commands[row], 'the command');
    const instrument = number && change(number - 1, commands[row + rows] ?? 0);
    if (instrument) cells[0] = { ...cells[0], instrument };
    return cells.length ? rowOf(cells) : 0;
  });
}

/**
 * @template T
 * @param {T[]} list
 * @param {(item: T) => unknown} isUsed
 */
const upToLast = (list, isUsed) => list.slice(0, list.findLastIndex(isUsed) + 1);

/** The shortest decimal that stands for so many frames. @param {number} frames */
function secondsOf(frames) {
  for (let digits = 0; ; digits++) {
    const seconds = Number((frames / SONG_RATE).toFixed(digits));
    if (Math.round(seconds * SONG_RATE) === frames) return seconds;
  }
}

/**
 * Patterns and tracks that have never been written in are left off the end.
 * @param {{ rowLen: unknown, patternRows: number, steps: number, tracks: Track[] }} data
 * @returns {unknown[]} a song that is yet to be checked
 */
export function importSong({ rowLen, patternRows, steps, tracks }) {
  const frames = checkInteger(rowLen, 'rowLen', 1, 2 ** 31 - 1) * patternRows * steps;
  const made = tracks.map((track, i) => {
    const patterns = track.patterns.map((pattern, k) =>
      rowsOfPattern(track, pattern, patternRows, `track ${i + 1}, pattern ${k + 1}`),
    );
    const sequence = Array.from({ length: steps }, (_, step) => track.sequence[step] ?? 0);
    const written = upToLast(patterns, (rows) => rows.some(Boolean));
    // A step may play a pattern that is empty, and stays a pattern to write in.
    const count = Math.max(written.length, ...sequence.map(Number).filter((one) => one > 0));
    return /** @type {const} */ ([track.patch, sequence, patterns.slice(0, count)]);
  });
  const used = upToLast(made, ([, , patterns]) => patterns.length);
  const extras = { patternRows, tuning: TUNING, seconds: secondsOf(frames) };
  return [rowLen, used.length ? used : made.slice(0, 1), extras];
}
