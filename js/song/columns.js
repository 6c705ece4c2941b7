// From timed notes to columns of cells, and from those to patterns. Times are in rows from the
// song's start, and may be fractions.
//
//   const { columns } = placeNotes([{ start: 0, end: 1.5, note: 135 }, { start: 0, note: 139 }]);
//   const { sequence, patterns } = patternsOf(columns.map(cellsOfNotes), [32, 32]);

import { MAX_COLUMNS } from '../base/limits.js';
import { rowOf } from './cells.js';
import { NOTE_OFF } from './score.js';

/**
 * @typedef {object} TimedNote
 * @property {number} start
 * @property {number} [end] after the start. Without it, the note needs no note-off
 * @property {number} note
 * @property {number} [volume]
 * @property {number} [slide] semitones, from its start
 * @property {Move[]} [slides] later ones, in order. A row holds one
 *
 * @typedef {{ row: number, value: number, over: number }} Move
 * @typedef {import('./score.js').Cell} Cell
 * @typedef {Map<number, Cell>} Column its cells, by row
 */

/** Without the dust that subtraction leaves. @param {number} rows */
const tidy = (rows) => Math.round(rows * 1e6) / 1e6;

/** The fields that place a cell within its row. @type {(row: number, over?: number) => Cell} */
export function timingOf(row, over = 0) {
  const delay = tidy(row % 1);
  return { ...(delay && { delay }), ...(over && { over: tidy(over) }) };
}

/**
 * Whether a note can follow another in a column and leave it as it is. A cell has one time, so it
 * cannot hold a note-off and then a note.
 * @type {(before: TimedNote, start: number) => boolean}
 */
const isClear = ({ start: earlier, end = earlier }, start) =>
  Math.floor(earlier) < Math.floor(start) && (end === start || end < Math.floor(start));

/**
 * Gives each note the first column that is free, so that bars with the same notes come out alike.
 * When none is, the note takes over from the one that has ended, or else has sounded longest.
 * @template {TimedNote} Note
 * @param {Note[]} notes
 * @param {number} [most] columns
 * @returns {{ columns: Note[][], cutShort: Note[], unplaced: Note[] }} a note is unplaced if every
 *   column starts another in its row
 */
export function placeNotes(notes, most = MAX_COLUMNS) {
  /** @type {ReturnType<typeof placeNotes<Note>>} */
  const placed = { columns: [], cutShort: [], unplaced: [] };
  /** The last of each column. @type {Note[]} */
  const latest = [];
  for (const note of [...notes].sort((a, b) => a.start - b.start || a.note - b.note)) {
    let column = latest.findIndex((before) => isClear(before, note.start));
    if (column < 0 && latest.length < most) column = placed.columns.push([]) - 1;
    if (column < 0) {
      const older = latest.filter(({ start }) => start < Math.floor(note.start));
      const ended = older.find(({ end = 0 }) => end <= note.start);
      const taken = ended ?? older.sort((a, b) => a.start - b.start)[0];
      if (taken && !ended) placed.cutShort.push(taken);
      column = latest.indexOf(taken);
    }
    (placed.columns[column] ?? placed.unplaced).push(note);
    if (column >= 0) latest[column] = note;
  }
  return placed;
}

/**
 * @param {Column} cells
 * @param {TimedNote} note
 */
function addSlides(cells, { start, end = Infinity, slide, slides = [] }) {
  const firstRow = Math.floor(start);
  for (const { row, value, over } of slides) {
    if (row >= firstRow + 1) cells.set(Math.floor(row), { slide: value, ...timingOf(row, over) });
    else if (!slide) {
      const timing = timingOf(start, row + over - start);
      cells.set(firstRow, { ...cells.get(firstRow), slide: value, ...timing });
    } else if (firstRow + 1 < end) {
      // The note's own cell is taken by the slide that it starts with.
      cells.set(firstRow + 1, { slide: value, ...timingOf(0, over) });
    }
  }
}

/**
 * The cells of one column.
 * @param {TimedNote[]} notes in order, each starting in a later row
 * @returns {Column}
 */
export function cellsOfNotes(notes) {
  /** @type {Column} */
  const cells = new Map();
  notes.forEach((timed, i) => {
    const { start, end = Infinity, note, volume = 1, slide } = timed;
    const nextRow = Math.floor(notes[i + 1]?.start ?? Infinity);
    const fields = { ...(volume !== 1 && { volume }), ...(slide && { slide }) };
    cells.set(Math.floor(start), { note, ...fields, ...timingOf(start) });
    const slides = timed.slides?.filter(({ row }) => row < Math.min(end, nextRow));
    if (slides) addSlides(cells, { ...timed, slides });
    if (end >= nextRow) return;
    const last = cells.get(Math.floor(end));
    const ending = last ? { ...last, cut: tidy(end % 1) } : { note: NOTE_OFF, ...timingOf(end) };
    cells.set(Math.floor(end), ending);
  });
  return cells;
}

/**
 * Cuts columns into steps. Steps that are alike share a pattern, and empty ones have none.
 * @param {Column[]} columns
 * @param {number[]} stepRows the rows of each step; cells past the last are left out
 */
export function patternsOf(columns, stepRows) {
  const used = new Set(columns.flatMap((cells) => [...cells.keys()]));
  /** @type {import('./score.js').Pattern[]} */
  const patterns = [];
  /** @type {Map<string, number>} */
  const numbers = new Map();
  let end = 0;
  const sequence = stepRows.map((rows) => {
    const start = end;
    end += rows;
    const pattern = [];
    for (let row = start; row < end; row++) {
      if (!used.has(row)) continue;
      while (pattern.length < row - start) pattern.push(0);
      pattern.push(rowOf(columns.map((cells) => cells.get(row) ?? {})));
    }
    if (!pattern.length) return 0;
    const text = JSON.stringify(pattern);
    const number = numbers.get(text) ?? patterns.push(pattern);
    numbers.set(text, number);
    return number;
  });
  return { sequence, patterns };
}
