// A pattern as the piano roll has it: notes with a start and an end, whose columns are found for them.
// An edit touches only the cells of its note, so the rest of the pattern stays as it was written.

import { KilotoneError } from '../../js/base/error.js';
import { MAX_COLUMNS } from '../../js/base/limits.js';
import { noteFramesOf } from '../../js/engines/index.js';
import { cellsOf, columnsOf, rowOf } from '../../js/song/cells.js';
import { timingOf } from '../../js/song/columns.js';
import { isKit } from '../../js/song/kit.js';
import { NOTE_OFF } from '../../js/song/score.js';
import { ownerOf, withPattern } from './sheets.js';
import { timelineOf } from './song.js';
import { setIn, times } from './values.js';

/**
 * @import { Cell } from '../../js/song/score.js'
 * @import { Place } from './sheets.js'
 * @import { Song } from './song.js'
 *
 * @typedef {object} Note times are in rows from the pattern's start
 * @property {number} note
 * @property {number} row
 * @property {number} [end] Infinity if it is held into the next step. A note that ends by itself needs none
 * @property {number} [column]
 * @property {Cell} [own] the rest of its cell, such as its volume and its delay
 * @property {[after: number, cell: Cell][]} [later] its slides and its changes of volume
 *
 * @typedef {Note & { column: number }} PlacedNote
 */

/** A note-off cannot lie on the pattern's edge, so it is at this share of the last row. */
const LAST_SHARE = 0.99;

/** @param {Note} note */
export const startOf = ({ row, own }) => row + (own?.delay ?? 0);

/** What belongs to the track, and so stays when a note goes. @type {(cell: Cell) => Cell} */
export const commandsOf = ({ track, instrument, delay, over }) =>
  track || instrument ? { track, instrument, delay, over } : {};

/** @type {(cell: Cell) => Cell} */
const expressionOf = ({ volume, slide, delay, over }) =>
  cellsOf(rowOf([{ note: 1, volume, slide, delay, over }]))[0];

/** The pattern at a place, as it is. */
export class Roll {
  #song;
  #place;
  #group;
  /** By row and column. @type {Cell[][]} */
  #cells;
  /** @type {PlacedNote[]} */
  notes = [];
  /** For each column, where a note of the step before is ended. @type {number[]} */
  #heldUntil = [];

  /**
   * @param {Song} song
   * @param {Place} place
   */
  constructor(song, place) {
    this.#song = song;
    this.#place = place;
    this.#group = place.view === 'step' ? place.track : place.pattern;
    const { instrument, patterns } = song.tracks[place.track];
    const pattern = patterns[ownerOf(song, place, this.#group)[1]] ?? [];
    this.instrument = instrument;
    this.rows = place.view === 'step' ? timelineOf(song).stepRows(place.step) : song.patternRows;
    /** Whether a note sounds until it is released. */
    this.isHeld = !isKit(instrument) && !noteFramesOf(instrument);
    this.#cells = times(song.patternRows, (row) => cellsOf(pattern[row] ?? 0));
    times(columnsOf([pattern]), (column) => this.#read(column));
  }

  /** @param {number} column */
  #read(column) {
    /** @type {PlacedNote | undefined} */
    let open;
    let isFirst = true;
    /** @param {number} time */
    const endAt = (time) => {
      if (open) open.end = time >= this.rows - 1 + LAST_SHARE ? this.rows : time;
      else if (isFirst) this.#heldUntil[column] = time;
      [open, isFirst] = [undefined, false];
    };
    for (let row = 0; row < this.rows; row++) {
      const cell = this.#cells[row][column] ?? {};
      const { note = 0, volume, slide, delay = 0, cut, over } = cell;
      if (note > 0) {
        if (open && this.isHeld) endAt(row + delay);
        const { note: _, ...own } = expressionOf(cell);
        open = { note, row, column, own, later: [], end: this.isHeld ? Infinity : undefined };
        isFirst = false;
        this.notes.push(open);
      } else if (open && (volume ?? slide) !== undefined) {
        open.later?.push([row - open.row, { volume, slide, delay, over }]);
      }
      if (note === NOTE_OFF) endAt(row + delay);
      if (cut) endAt(row + cut);
    }
  }

  /** The rows that a note lasts if nothing ends it. A kit's count as one. @param {number} note */
  ringOf(note) {
    if (this.isHeld) return Infinity;
    const frames = noteFramesOf(this.instrument)?.(this.instrument, note);
    const timeline = timelineOf(this.#song);
    return frames ? frames / timeline.rowLenAt(timeline.stepStart(this.#place.step)) : 1;
  }

  /** Where its bar ends. @param {Note} note */
  endOf = ({ row, end = row + 1 }) => Math.min(end, this.rows);

  /** The latest to start of those that cover a row. @type {(row: number, pitch: number) => PlacedNote | undefined} */
  noteAt(row, pitch) {
    return this.notes
      .filter((one) => one.note === pitch && one.row <= row && row < this.endOf(one))
      .sort((a, b) => b.row - a.row)[0];
  }

  /** @type {(writes: [row: number, cell: Cell][], column: number) => Roll} */
  #written(writes, column) {
    const song = withPattern(this.#song, this.#place, this.#group);
    const [track, index] = ownerOf(song, this.#place, this.#group);
    const pattern = [...song.tracks[track].patterns[index]];
    for (const [row, cell] of writes) {
      const cells = cellsOf(pattern[row]);
      cells[column] = cell;
      pattern[row] = rowOf(cells);
    }
    return new Roll(setIn(song, ['tracks', track, 'patterns', index], pattern), this.#place);
  }

  get song() {
    return this.#song;
  }

  /** @param {PlacedNote} note */
  without(note) {
    const { row, column, end, later = [] } = note;
    /** @type {(y: number) => Cell} */
    const cellAt = (y) => this.#cells[y]?.[column] ?? {};
    const rows = [row, ...later.map(([after]) => row + after)];
    const last = Math.min(Math.floor(end ?? row), this.rows - 1);
    if (end !== Infinity && (cellAt(last).note ?? 0) <= 0) rows.push(last);
    /** @type {[number, Cell][]} */
    const writes = rows.map((y) => [y, commandsOf(cellAt(y))]);
    const endsAnother = this.notes.some(
      (one) => one.column === column && one.end === startOf(note),
    );
    if (endsAnother)
      writes.push([row, { ...commandsOf(cellAt(row)), note: NOTE_OFF, delay: note.own?.delay }]);
    return this.#written(writes, column);
  }

  /** Whether two notes of one column would end each other. @type {(a: Note, b: Note) => boolean} */
  #clash(a, b) {
    const [first, second] = a.row < b.row ? [a, b] : [b, a];
    if (first.later?.some(([after]) => first.row + after >= second.row)) return true;
    if (first.end !== undefined) return first.end > startOf(second);
    // A note-off fades all that still rings in its column.
    return second.end !== undefined && startOf(first) + this.ringOf(first.note) > second.end;
  }

  /** The cells of a note in a column, if it fits. @type {(note: Note, column: number) => [number, Cell][] | undefined} */
  #fitted(note, column) {
    const { row, end = Infinity, own, later = [] } = note;
    const others = this.notes.filter((other) => other.column === column);
    if (row <= (this.#heldUntil[column] ?? -1)) return undefined;
    if (others.some((other) => this.#clash(note, other))) return undefined;

    /** @type {Map<number, Cell>} */
    const cells = new Map([[row, { ...own, note: note.note }]]);
    for (const [after, cell] of later)
      if (row + after + (cell.delay ?? 0) < Math.min(end, this.rows - 1 + LAST_SHARE))
        cells.set(row + after, cell);
    if (end < Infinity && !(this.isHeld && others.some((other) => startOf(other) === end))) {
      const time = Math.min(end, this.rows - 1 + LAST_SHARE);
      const [y, { delay }] = [Math.floor(time), timingOf(time)];
      const isCut = cells.has(y) || end >= this.rows;
      cells.set(y, isCut ? { ...cells.get(y), cut: delay } : { note: NOTE_OFF, delay });
    }

    /** @type {[number, Cell][]} */
    const writes = [];
    for (const [y, cell] of cells) {
      const old = this.#cells[y][column] ?? {};
      const isInTime = (old.delay ?? 0) === (cell.delay ?? 0);
      // A held note ends the one before it, as the note-off that it replaces did.
      const takesOver = y === row && this.isHeld && old.note === NOTE_OFF;
      const isTaken =
        (old.note && !takesOver) || (old.cut ?? old.volume ?? old.slide) !== undefined;
      const isShared = old.note || old.track || old.instrument;
      if (isTaken || (isShared && !isInTime) || (old.track && cell.over)) return undefined;
      writes.push([y, { ...old, ...cell, over: old.over ?? cell.over }]);
    }
    return writes;
  }

  /**
   * Adds a note, in its own column if it has one and fits there, or else in the first where it does.
   * @param {Note} given
   * @param {number[]} [busy] columns to keep out of
   * @returns {{ roll: Roll, column: number }}
   */
  with(given, busy = []) {
    const { column: own, end } = given;
    const start = startOf(given);
    const ending =
      end === undefined || end === Infinity
        ? end
        : Math.min(Math.max(end, start + 1e-3), this.rows);
    const columns = times(MAX_COLUMNS, (column) => column).filter(
      (column) => !busy.includes(column),
    );
    for (const column of own === undefined ? columns : [own, ...columns]) {
      // What ends a held note in the next step is in its own column only.
      const isStranded = end === Infinity && (own ?? column) !== column;
      const writes = this.#fitted({ ...given, end: isStranded ? this.rows : ending }, column);
      if (writes) return { roll: this.#written(writes, column), column };
    }
    throw new KilotoneError('limit', `the limit is ${MAX_COLUMNS} notes at once in a track`);
  }
}
