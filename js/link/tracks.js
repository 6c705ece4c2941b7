// Codes sequences and patterns, with the contexts that suit music. Every method takes what to write,
// or nothing to read, and returns what was coded.

import { hashOf, NOTE, PLAIN, STEP } from './model.js';
import { back, Repeats } from './values.js';

/** @import { Model } from './model.js' */

const ROWS = 32;
const NOTE_OFF = -1;
const NOTE_OFF_CODE = 256;

export class Sequences {
  #model;
  #track = 0;
  /** @type {number[]} */
  #above = [];

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
  }

  /** @param {number[]} [given] */
  next(given) {
    const track = this.#track++;
    const above = this.#above;
    const length = this.#model.number(PLAIN, given?.length, [1], [above.length]);
    /** @type {number[]} */
    const steps = [];
    let highest = 0;
    let lastPlayed = 0;
    for (let i = 0; i < length; i++) {
      const previous = back(steps, 1);
      const contexts = [
        hashOf(track, above[i] ?? 0),
        hashOf(track, i % 4),
        hashOf(track, lastPlayed),
        hashOf(track, previous, back(steps, 2)),
        hashOf(i, previous && 1),
      ];
      const step = this.#model.number(STEP, given?.[i], contexts, [
        highest + 1,
        previous,
        back(steps, 4),
      ]);
      steps.push(step);
      highest = Math.max(highest, step);
      lastPlayed = step || lastPlayed;
    }
    this.#above = steps;
    return { steps, highest };
  }
}

/** With the patterns of version 1. */
export class Tracks {
  #model;
  #sequences;
  #track = 0;
  #rows = new Repeats();
  /** The rows that are not empty. @type {number[]} */
  #notes = [];
  /** The interval that last followed each pair of intervals. @type {Map<number, number>} */
  #intervals = new Map();

  /** @param {Model} model */
  constructor(model) {
    this.#sequences = new Sequences(model);
    this.#model = model;
  }

  /**
   * @param {number[] | undefined} given
   * @param {number} index
   */
  #pattern(given, index) {
    const track = this.#track;
    const rows = this.#rows.history;
    const notes = this.#notes;
    let gap = 0; // the empty rows since the last note
    let transposition = 0; // from the pattern before
    return Array.from({ length: ROWS }, (_, row) => {
      const above = index ? back(rows, ROWS) : 0;
      const [last, second, third] = [back(notes, 1), back(notes, 2), back(notes, 3)];
      const melody = hashOf(last - second, second - third);
      const contexts = [
        last,
        hashOf(track, index),
        hashOf(track, above),
        hashOf(track, row % 4, gap),
        hashOf(row % 8, Math.min(gap, 16)),
        hashOf(row, above && 1),
        hashOf(row, back(rows, 1), back(rows, 2), last),
      ];
      const guesses = [
        this.#rows.guess,
        back(rows, ROWS / 2),
        above && Math.max(above + transposition, 0),
        Math.max(last + (this.#intervals.get(melody) ?? 0), 0),
      ];
      const code = given?.[row] === NOTE_OFF ? NOTE_OFF_CODE : given?.[row];
      const note = this.#model.number(NOTE, code, contexts, guesses);
      gap = note ? 0 : gap + 1;
      if (note) {
        if (above) transposition = note - above;
        this.#intervals.set(melody, note - last);
        notes.push(note);
      }
      this.#rows.add(note, hashOf(back(notes, 1), back(notes, 2), gap));
      return note === NOTE_OFF_CODE ? NOTE_OFF : note;
    });
  }

  /**
   * @param {number[]} [sequence]
   * @param {number[][]} [patterns]
   * @returns {[number[], number[][]]}
   */
  next(sequence, patterns) {
    const { steps, highest } = this.#sequences.next(sequence);
    const count = this.#model.number(PLAIN, patterns?.length, [2], [highest]);
    const coded = [];
    for (let i = 0; i < count; i++) coded.push(this.#pattern(patterns?.[i], i));
    this.#track++;
    return [steps, coded];
  }
}
