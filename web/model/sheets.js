// The sequencer and the pattern editor as one thing: a sheet of values, with a cursor.

import { MAX_PATTERNS, MAX_STEPS } from '../../js/base/limits.js';
import { columnsOf } from '../../js/song/cells.js';
import { addPattern, writeCells, writeSteps } from './edits.js';
import { patternAt, stepsOf, timelineOf } from './song.js';
import { remembered, times } from './values.js';

/**
 * @import { Cell, Pattern, Row } from '../../js/song/score.js'
 * @import { Song, Track } from './song.js'
 *
 * @typedef {{ x: number, y: number }} Point
 * @typedef {number | Cell} Value a pattern's number, or a cell in normal form
 *
 * @typedef {object} Place where the user is
 * @property {'sequence' | 'pattern' | 'roll'} pane
 * @property {'step' | 'track'} view whose patterns the pattern editor shows side by side
 * @property {number} track
 * @property {number} step
 * @property {number} pattern the one that the track view has the cursor in
 * @property {number} column of the pattern
 * @property {number} row
 * @property {number} pitch the piano roll's cursor
 * @property {Partial<Place>} [anchor] the selection's corner opposite the cursor
 *
 * @typedef {{ group: number, column: number }} Slot a column, and the track or pattern that has it
 *
 * @typedef {object} Sheet
 * @property {'steps' | 'notes'} kind
 * @property {Slot[]} slots by x
 * @property {number} rows that are shown
 * @property {number} used the rows that belong to the song
 * @property {number} room the rows that it can grow to
 * @property {Point} cursor
 * @property {Point} anchor
 * @property {(x: number, y: number) => Value} at
 * @property {(x: number, y: number) => Partial<Place>} placeAt
 * @property {(song: Song, slot: Slot, y: number, values: any[]) => Song} write down a column
 */

// Rows after the song's end, for it to grow into.
const SPARE_STEPS = 48;

/** @type {(pattern: Pattern) => number} */
const widthOf = remembered((pattern) => columnsOf([pattern]));

/** @type {(row: Row | undefined, column: number) => Value} */
export const cellIn = (row, column) => (Array.isArray(row) ? row[column] : !column && row) || 0;

/** @type {(place: Place, pointOf: (place: Place) => Point) => Pick<Sheet, 'cursor' | 'anchor'>} */
const corners = (place, pointOf) => ({
  cursor: pointOf(place),
  anchor: pointOf({ ...place, ...place.anchor }),
});

/** @type {(song: Song, place: Place) => Sheet} */
export const sequenceSheet = (song, place) => ({
  kind: 'steps',
  slots: song.tracks.map((_, group) => ({ group, column: 0 })),
  rows: Math.min(Math.max(stepsOf(song) + SPARE_STEPS, place.step + 1), MAX_STEPS),
  used: stepsOf(song),
  room: MAX_STEPS,
  ...corners(place, ({ track, step }) => ({ x: track, y: step })),
  at: (x, y) => patternAt(song.tracks[x], y) + 1,
  placeAt: (x, y) => ({ track: x, step: y }),
  write: (before, { group }, y, numbers) => writeSteps(before, group, y, numbers),
});

/** The track and the pattern of a group. @type {(song: Song, place: Place, group: number) => [number, number]} */
export const ownerOf = (song, { view, track, step }, group) =>
  view === 'step' ? [group, patternAt(song.tracks[group], step)] : [track, group];

/**
 * Makes a group's pattern if there is none yet.
 * @type {(song: Song, place: Place, group: number) => Song}
 */
export function withPattern(song, place, group) {
  const [track, pattern] = ownerOf(song, place, group);
  const { length } = song.tracks[track].patterns;
  if (pattern < 0) return writeSteps(addPattern(song, track), track, place.step, [length + 1]);
  return pattern < length ? song : withPattern(addPattern(song, track), place, group);
}

/**
 * What every track plays at one step; or every pattern of one track, and a spare. A track shows
 * the columns that it uses, and any other that the cursor is in.
 * @type {(song: Song, place: Place) => Sheet}
 */
export function patternSheet(song, place) {
  const isStep = place.view === 'step';
  const key = isStep ? 'track' : 'pattern';
  const groups = isStep
    ? song.tracks.length
    : Math.min(song.tracks[place.track].patterns.length + 1, MAX_PATTERNS);
  const owners = times(groups, (group) => ownerOf(song, place, group));
  const ends = [place, { ...place, ...place.anchor }];
  const slots = owners.flatMap(([track], group) => {
    const visited = ends.map((end) => (end[key] === group ? end.column + 1 : 1));
    const width = Math.max(...song.tracks[track].patterns.map(widthOf), ...visited);
    return times(width, (column) => ({ group, column }));
  });
  const rows = isStep ? timelineOf(song).stepRows(place.step) : song.patternRows;
  return {
    kind: 'notes',
    slots,
    rows,
    used: rows,
    room: rows,
    ...corners(place, (end) => ({
      x: slots.findLastIndex(({ group, column }) => group <= end[key] && column <= end.column),
      y: end.row,
    })),
    at(x, y) {
      const [track, pattern] = owners[slots[x].group];
      return cellIn(song.tracks[track].patterns[pattern]?.[y], slots[x].column);
    },
    placeAt: (x, y) => ({ [key]: slots[x].group, column: slots[x].column, row: y }),
    write(before, { group, column }, y, cells) {
      const grown = cells.some(Boolean) ? withPattern(before, place, group) : before;
      const [track, pattern] = ownerOf(grown, place, group);
      if (!grown.tracks[track].patterns[pattern]) return before;
      return writeCells(grown, [track, pattern], column, y, cells);
    },
  };
}
