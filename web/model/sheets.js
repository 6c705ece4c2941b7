// The sequencer and the pattern editor as one thing: a sheet of numbers, with a cursor.

import { MAX_PATTERNS, MAX_STEPS } from '../../js/base/limits.js';
import { PATTERN_ROWS } from '../../js/song/score.js';
import { addPattern, writeNotes, writeSteps } from './edits.js';
import { patternAt, stepsOf } from './song.js';

/**
 * @import { Song } from './song.js'
 *
 * @typedef {{ x: number, y: number }} Cell
 *
 * @typedef {object} Place where the user is
 * @property {'sequence' | 'pattern' | 'instrument'} pane
 * @property {'step' | 'track'} view whose patterns the pattern editor shows side by side
 * @property {number} track
 * @property {number} step
 * @property {number} pattern the column of the track view
 * @property {number} row
 * @property {Cell} [anchor] the selection's corner opposite the cursor
 *
 * @typedef {object} Sheet
 * @property {'steps' | 'notes'} kind
 * @property {number} columns
 * @property {number} rows that are shown
 * @property {number} used the rows that belong to the song
 * @property {number} room the rows that it can grow to
 * @property {Cell} cursor
 * @property {(x: number, y: number) => number} at
 * @property {(x: number, y: number) => Partial<Place>} placeAt
 * @property {(song: Song, x: number, y: number, values: number[]) => Song} write down a column
 */

// Rows after the song's end, for it to grow into.
const SPARE_STEPS = 48;

const NOTES = /** @type {const} */ ({
  kind: 'notes',
  rows: PATTERN_ROWS,
  used: PATTERN_ROWS,
  room: PATTERN_ROWS,
});

/** @type {(song: Song, place: Place) => Sheet} */
export const sequenceSheet = (song, { track, step }) => ({
  kind: 'steps',
  columns: song.tracks.length,
  rows: Math.min(Math.max(stepsOf(song) + SPARE_STEPS, step + 1), MAX_STEPS),
  used: stepsOf(song),
  room: MAX_STEPS,
  cursor: { x: track, y: step },
  at: (x, y) => patternAt(song.tracks[x], y) + 1,
  placeAt: (x, y) => ({ track: x, step: y }),
  write: writeSteps,
});

/** What every track plays at one step. @type {(song: Song, place: Place) => Sheet} */
const stepSheet = (song, { track, step, row }) => ({
  ...NOTES,
  columns: song.tracks.length,
  cursor: { x: track, y: row },
  at: (x, y) => song.tracks[x].patterns[patternAt(song.tracks[x], step)]?.[y] ?? 0,
  placeAt: (x, y) => ({ track: x, row: y }),
  write(before, x, y, notes) {
    const pattern = patternAt(before.tracks[x], step);
    if (pattern >= 0) return writeNotes(before, x, pattern, y, notes);
    if (!notes.some(Boolean)) return before;
    const added = before.tracks[x].patterns.length;
    return writeNotes(writeSteps(addPattern(before, x), x, step, [added + 1]), x, added, y, notes);
  },
});

/** Every pattern of one track, and a spare. @type {(song: Song, place: Place) => Sheet} */
const trackSheet = (song, { track, pattern, row }) => ({
  ...NOTES,
  columns: Math.min(song.tracks[track].patterns.length + 1, MAX_PATTERNS),
  cursor: { x: pattern, y: row },
  at: (x, y) => song.tracks[track].patterns[x]?.[y] ?? 0,
  placeAt: (x, y) => ({ pattern: x, row: y }),
  write(before, x, y, notes) {
    if (x >= before.tracks[track].patterns.length && !notes.some(Boolean)) return before;
    let grown = before;
    while (x >= grown.tracks[track].patterns.length) grown = addPattern(grown, track);
    return writeNotes(grown, track, x, y, notes);
  },
});

/** @type {(song: Song, place: Place) => Sheet} */
export const patternSheet = (song, place) =>
  place.view === 'step' ? stepSheet(song, place) : trackSheet(song, place);
