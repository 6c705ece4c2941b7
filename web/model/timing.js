// Changes to a song's time: the lengths of its steps, and its tempo. Each returns a new song.

import { checkInteger } from '../../js/base/check.js';
import { MAX_PATTERN_ROWS } from '../../js/base/limits.js';
import { timelineOf } from './song.js';
import { times } from './values.js';

/** @import { Song } from './song.js' */

/**
 * Gives steps new lengths or places. The loop point and the tempo changes stay with their steps;
 * one whose row is gone moves on to the next row that there is.
 * @param {Song} before
 * @param {Song} after its `stepRows` may have zeros, for whole steps
 * @param {(step: number) => number} [placeOf] a step's new number, or less a half if it is removed
 * @returns {Song}
 */
export function retimed(before, after, placeOf = (step) => step) {
  const { patternRows } = after;
  const lengths = Array.from(after.stepRows, (rows) => Math.min(rows || patternRows, patternRows));
  const stepRows = lengths.slice(0, lengths.findLastIndex((rows) => rows < patternRows) + 1);
  const [from, to] = [timelineOf(before), timelineOf({ ...after, stepRows })];
  /** @param {number} row */
  const moved = (row) => {
    const step = from.stepAt(row);
    const place = placeOf(step);
    if (place % 1) return to.stepStart(Math.ceil(place));
    return to.stepStart(place) + Math.min(row - from.stepStart(step), to.stepRows(place));
  };
  const tempo = [...new Map(before.tempo.map(([row, rowLen]) => [moved(row), rowLen]))];
  return { ...after, stepRows, tempo, loop: before.loop && moved(before.loop) };
}

/** Patterns are cut, or gain empty rows. @type {(song: Song, rows: number) => Song} */
export function setPatternRows(song, rows) {
  checkInteger(rows, 'the length of a pattern', 1, MAX_PATTERN_ROWS);
  const tracks = song.tracks.map((track) => ({
    ...track,
    patterns: track.patterns.map((pattern) => times(rows, (row) => pattern[row] ?? 0)),
  }));
  const stepRows = song.stepRows.map((own) => (own < song.patternRows ? own : 0));
  return retimed(song, { ...song, patternRows: rows, stepRows, tracks });
}

/** @type {(song: Song, step: number, rows: number) => Song} */
export function setStepRows(song, step, rows) {
  const stepRows = [...song.stepRows];
  stepRows[step] = checkInteger(rows, 'the length of a step', 1, song.patternRows);
  return retimed(song, { ...song, stepRows });
}

/** Without a length, the row's changes are removed. @type {(song: Song, row: number, rowLen?: number) => Song} */
export function setTempoChange(song, row, rowLen) {
  const tempo = song.tempo.filter(([other]) => Math.floor(other) !== row);
  if (rowLen) tempo.push([row, rowLen]);
  return { ...song, tempo: tempo.sort(([a], [b]) => a - b) };
}
