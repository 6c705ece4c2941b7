// Codes the patterns of version 2, a column at a time. Every method takes what to write, or nothing
// to read, and returns what was coded.

import { MAX_COLUMNS, MAX_PATTERNS } from '../base/limits.js';
import { CELL_FIELDS, cellsOf, columnsOf } from '../song/cells.js';
import { NOTE_OFF } from '../song/score.js';
import { CHOICE, FIELD_SET, hashOf, NOTE, PLAIN } from './model.js';
import { Damaged } from './range.js';
import { Sequences } from './tracks.js';
import { back, Repeats } from './values.js';

/**
 * @import { Cell, Pattern } from '../song/score.js'
 * @import { Model } from './model.js'
 * @import { Values } from './values.js'
 *
 * @typedef {number[]} Coded a cell as numbers: its note, its set of fields, and a choice for each
 * @typedef {{ row: number, column: number, left: Coded, above: Coded, previous: Coded }} Around
 *   the cells in the column before, in the pattern before, and last before it in this column
 */

const [NOTE_OFF_CODE, NO_NOTE_CODE] = [256, 257];

// The contexts of plain numbers, and the path of the first field's values.
const [PATTERN_COUNT, COLUMN_COUNT, TRACK_FIELDS, IS_USED, FIRST_FIELD_PATH] = [2, 6, 7, 8, 16];

/** @type {Coded} */
const EMPTY = [0, 0];

/** A bit for each field that it has. @param {Cell} cell */
const fieldSetOf = (cell) =>
  CELL_FIELDS.reduce((set, field, i) => (field in cell ? set | (1 << i) : set), 0);

/** The values that a field has had, numbered from 1. */
class Choices {
  /** @type {unknown[]} */
  values = [undefined];
  /** @type {Map<string, number>} */
  numbers = new Map();
  repeats = new Repeats();
}

export class Cells {
  #model;
  #values;
  #rows;
  #sequences;
  #track = 0;
  #trackFields = 0;
  #codes = new Repeats();
  #fieldSets = new Repeats();
  /** The notes alone. @type {number[]} */
  #notes = [];
  /** The interval that last followed each pair of intervals. @type {Map<number, number>} */
  #intervals = new Map();
  #choices = CELL_FIELDS.map(() => new Choices());

  /**
   * @param {Model} model
   * @param {Values} values
   * @param {number} rows of a pattern
   */
  constructor(model, values, rows) {
    this.#model = model;
    this.#values = values;
    this.#rows = rows;
    this.#sequences = new Sequences(model);
  }

  /**
   * @param {Cell | undefined} given
   * @param {Around} around
   * @param {{ gap: number, shift: number, chord: number }} run what the column has shown so far
   */
  #note(given, { row, column, left: [left], above: [above], previous: [previous] }, run) {
    const [track, codes, notes] = [this.#track, this.#codes.history, this.#notes];
    const [last, second, third] = [back(notes, 1), back(notes, 2), back(notes, 3)];
    const melody = hashOf(last - second, second - third);
    /** @param {number} code */
    const sortOf = (code) => (code < NOTE_OFF_CODE ? Math.sign(code) : code);
    const contexts = [
      hashOf(last, sortOf(previous)),
      hashOf(track, column, sortOf(previous)),
      hashOf(track, above),
      hashOf(track, column, row % 4, run.gap, sortOf(previous)),
      hashOf(track, column, left),
      hashOf(row % 16, sortOf(above), sortOf(left), column && 1),
      hashOf(back(codes, 1), back(codes, 2), last, second),
    ];
    /** @type {(code: number, by: number) => number} */
    const moved = (code, by) => (sortOf(code) === 1 ? Math.max(code + by, 0) : code);
    const guesses = [
      this.#codes.guess,
      back(codes, row < 16 ? 8 : 16),
      moved(above, run.shift),
      moved(left, run.chord),
      moved(last, this.#intervals.get(melody) ?? 0),
    ];
    const isEmpty = !given || !Object.keys(given).length;
    const wanted = given?.note === NOTE_OFF ? NOTE_OFF_CODE : (given?.note ?? NO_NOTE_CODE);
    const code = this.#model.number(NOTE, isEmpty ? 0 : wanted, contexts, guesses);
    run.gap = code ? 0 : Math.min(run.gap + 1, 32);
    if (sortOf(code) === 1) {
      if (sortOf(above) === 1) run.shift = code - above;
      if (sortOf(left) === 1) run.chord = code - left;
      this.#intervals.set(melody, code - last);
      notes.push(code);
    }
    this.#codes.add(code, hashOf(back(notes, 1), back(notes, 2), run.gap, sortOf(code)));
    return code;
  }

  /**
   * @param {Cell | undefined} given
   * @param {Around} around
   * @param {number} code of its note
   */
  #fieldSet(given, { row, left, above, previous }, code) {
    const track = hashOf(this.#track, Math.max(code, NOTE_OFF_CODE - 1));
    const contexts = [0, previous[1], hashOf(left[1], 1), hashOf(row % 4, 2), hashOf(code, 3)];
    const set = this.#model.number(
      FIELD_SET,
      given && fieldSetOf(given),
      contexts.map((context) => hashOf(track, context)),
      [this.#fieldSets.guess, above[1]],
    );
    this.#fieldSets.add(set, hashOf(code, set, previous[0]));
    return set;
  }

  /**
   * @param {number} index of the field
   * @param {unknown} given
   * @param {Around} around
   * @param {Coded} coded the cell so far
   */
  #choice(index, given, { row, left, above, previous }, coded) {
    const { values, numbers, repeats } = this.#choices[index];
    const [last, second] = [back(repeats.history, 1), back(repeats.history, 2)];
    const known = [0, coded[0], row % 16, last, hashOf(last, second), hashOf(...coded.slice(1))];
    let number = this.#model.number(
      CHOICE,
      numbers.get(JSON.stringify(given)),
      known.map((context) => hashOf(index, this.#track, context)),
      [repeats.guess, ...[previous, left, above].map((cell) => cell[2 + index] ?? 0)],
    );
    if (number >= values.length) throw new Damaged();
    if (!number) {
      const value = this.#values.value(given, FIRST_FIELD_PATH + index);
      number = values.push(value) - 1;
      numbers.set(JSON.stringify(value), number);
    }
    repeats.add(number, hashOf(last, number));
    return number;
  }

  /**
   * @param {Cell[] | undefined} given
   * @param {number} column
   * @param {Coded[]} left
   * @param {Coded[]} above
   * @returns {Coded[]} with no rows, if none has anything
   */
  #column(given, column, left, above) {
    const isUsed = given?.some((cell) => Object.keys(cell).length);
    const context = hashOf(IS_USED, column && 1, left.length && 1, above.length && 1);
    if (!this.#model.number(PLAIN, isUsed ? 1 : 0, [context])) return [];
    const run = { gap: 0, shift: 0, chord: 0 };
    let previous = EMPTY;
    return Array.from({ length: this.#rows }, (_, row) => {
      const cell = given?.[row];
      const around = {
        row,
        column,
        left: left[row] ?? EMPTY,
        above: above[row] ?? EMPTY,
        previous,
      };
      const code = this.#note(cell, around, run);
      if (!code) return EMPTY;
      const coded = [code, this.#trackFields && this.#fieldSet(cell, around, code)];
      CELL_FIELDS.forEach((field, i) => {
        coded.push((coded[1] >> i) & 1 && this.#choice(i, cell?.[field], around, coded));
      });
      previous = coded;
      return coded;
    });
  }

  /** @param {Coded} coded */
  #cellOf([code, set, ...choices] = EMPTY) {
    const note = code === NOTE_OFF_CODE ? NOTE_OFF : code === NO_NOTE_CODE ? 0 : code;
    if (!set) return note;
    const fields = CELL_FIELDS.flatMap((field, i) =>
      choices[i] ? [[field, this.#choices[i].values[choices[i]]]] : [],
    );
    return Object.fromEntries([['note', note], ...fields]);
  }

  /**
   * @param {number[]} [sequence]
   * @param {Pattern[]} [patterns]
   * @returns {[number[], unknown[][]]} patterns that are yet to be put in normal form
   */
  next(sequence, patterns) {
    const model = this.#model;
    const { steps, highest } = this.#sequences.next(sequence);
    const given = patterns?.map((pattern) => pattern.map(cellsOf));
    const hasFields = given?.some((rows) => rows.some((cells) => cells.some(fieldSetOf)));
    const count = model.number(PLAIN, patterns?.length, [PATTERN_COUNT], [highest]);
    const width = model.number(PLAIN, patterns && columnsOf(patterns) - 1, [COLUMN_COUNT]) + 1;
    this.#trackFields = model.number(PLAIN, hasFields ? 1 : 0, [TRACK_FIELDS]);
    if (count > MAX_PATTERNS || width > MAX_COLUMNS) throw new Damaged();

    /** @type {Coded[][]} */
    let columns = [];
    const coded = Array.from({ length: count }, (_, i) => {
      const above = columns;
      columns = [];
      for (let column = 0; column < width; column++) {
        const cells = given?.[i].map((row) => row[column] ?? {});
        columns.push(this.#column(cells, column, columns[column - 1] ?? [], above[column] ?? []));
      }
      const used = columns.slice(0, columns.findLastIndex((cells) => cells.length) + 1);
      return Array.from({ length: used.length && this.#rows }, (_, row) =>
        used.some((cells) => cells[row]?.[0]) ? used.map((cells) => this.#cellOf(cells[row])) : 0,
      );
    });
    this.#track++;
    return [steps, coded];
  }
}
