// A pattern as a list of what happens in it, in order: the form that the core plays.

import { cellsOf } from './cells.js';
import { NOTE_OFF } from './score.js';

/**
 * @import { Cell, Pattern, Track } from './score.js'
 * @import { Timeline } from './timeline.js'
 *
 * @typedef {object} Mark
 * @property {number} row with the delay as its fraction, rounded to a float as in the core
 * @property {(typeof MARK_TYPES)[number]} type
 * @property {number} column
 * @property {number} value a volume, a pan, semitones, or the instrument's new value
 * @property {number} over rows
 * @property {number} [note] of a 'note'
 * @property {string} [name] of the value that a 'change' sets
 *
 * @typedef {Mark & { frame: number }} TimedMark
 */

/** By their numbers in an image. */
export const MARK_TYPES = /** @type {const} */ ([
  'note',
  'off',
  'volume',
  'slide',
  'change',
  'trackVolume',
  'trackPan',
]);

/**
 * A share of a row stays within it, however near its end.
 * @type {(row: number, share: number) => number}
 */
const pointIn = (row, share) => Math.fround(row + Math.min(share, 1 - 2 ** -16));

/** @type {(cell: Cell, row: number, column: number) => Mark[]} */
function marksOfCell(cell, row, column) {
  const { note = 0, volume, delay = 0, cut, slide, track, instrument = {}, over = 0 } = cell;
  /** @type {Mark[]} */
  const marks = [];
  /** @type {(type: Mark['type'], value: number | undefined, more?: Partial<Mark>) => unknown} */
  const add = (type, value, more) =>
    value !== undefined &&
    marks.push({ row: pointIn(row, delay), type, column, value, over: 0, ...more });
  for (const [name, value] of Object.entries(instrument)) add('change', value, { name });
  add('trackVolume', track?.volume, { over });
  add('trackPan', track?.pan, { over });
  if (note > 0) add('note', volume ?? 1, { note });
  else add('volume', volume, { over });
  if (note === NOTE_OFF) add('off', 0);
  add('slide', slide, { over });
  if (cut) add('off', 0, { row: pointIn(row, cut) });
  return marks;
}

/** At one time, the instrument's changes come before the rest. @param {Pattern} pattern */
export const marksOf = (pattern) =>
  pattern
    .flatMap((row, i) =>
      row ? cellsOf(row).flatMap((cell, column) => marksOfCell(cell, i, column)) : [],
    )
    .sort((a, b) => a.row - b.row || Number(b.type === 'change') - Number(a.type === 'change'));

/**
 * What a track plays in one pass of its song. Rows and frames count from the song's start.
 * @param {Track} track
 * @param {Timeline} timeline
 * @returns {TimedMark[]}
 */
export function eventsOf([, sequence, patterns], timeline) {
  const marks = patterns.map(marksOf);
  return sequence.flatMap((number, step) => {
    const [start, rows] = [timeline.stepStart(step), timeline.stepRows(step)];
    return (marks[number - 1] ?? [])
      .filter(({ row }) => row < rows)
      .map((mark) => ({
        ...mark,
        row: start + mark.row,
        frame: timeline.frameAt(start + mark.row),
      }));
  });
}
