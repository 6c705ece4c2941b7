// When each row of a song comes, before any loop is repeated. wasm/song/timeline.c agrees with it.

import { BEAT_ROWS, PATTERN_ROWS } from './score.js';

/** @typedef {{ row: number, frame: number, rowLen: number }} Tempo a stretch at one speed */

/**
 * The last index below `count` of which something holds, or 0. It holds of all before that one.
 * @param {number} count
 * @param {(index: number) => boolean} holds
 */
function lastWhere(count, holds) {
  let low = 0;
  for (let high = count; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (holds(middle)) low = middle;
    else high = middle;
  }
  return low;
}

export class Timeline {
  /** The first row of each listed step, and of the one after them. */
  #starts = [0];
  /** @type {Tempo[]} */
  #tempos;
  #swing;

  /** @param {import('./score.js').Song} song */
  constructor([rowLen, tracks, extras]) {
    this.patternRows = extras?.patternRows ?? PATTERN_ROWS;
    this.beatRows = extras?.beatRows ?? BEAT_ROWS;
    this.#swing = extras?.swing ?? 0;
    for (const [i, rows] of (extras?.stepRows ?? []).entries())
      this.#starts.push(this.#starts[i] + (rows || this.patternRows));
    this.#tempos = [{ row: 0, frame: 0, rowLen }];
    for (const [i, [row, length]] of (extras?.tempo ?? []).entries()) {
      const last = this.#tempos[i];
      this.#tempos.push({
        row,
        frame: last.frame + (row - last.row) * last.rowLen,
        rowLen: length,
      });
    }
    /** Of the longest track. */
    this.steps = Math.max(0, ...tracks.map(([, sequence]) => sequence.length));
    this.rows = this.stepStart(this.steps);
  }

  /** The first row of a step. Both count from 0. @param {number} step */
  stepStart(step) {
    const listed = Math.min(step, this.#starts.length - 1);
    return this.#starts[listed] + (step - listed) * this.patternRows;
  }

  /** @param {number} step */
  stepRows(step) {
    return this.stepStart(step + 1) - this.stepStart(step);
  }

  /** The step that holds a row. @param {number} row */
  stepAt(row) {
    const starts = this.#starts;
    const listed = lastWhere(starts.length, (i) => starts[i] <= row);
    return listed + Math.floor((row - starts[listed]) / this.patternRows);
  }

  /** The middle of the pair of rows that swing together, if a row is in one. @param {number} row */
  #pairMiddle(row) {
    if (!this.#swing) return undefined;
    const step = this.stepAt(row);
    const start = this.stepStart(step);
    const middle = start + (Math.floor(row - start) | 1);
    return middle < this.stepStart(step + 1) ? middle : undefined;
  }

  /** @param {number} row */
  #tempoAt(row) {
    const tempos = this.#tempos;
    return tempos[lastWhere(tempos.length, (i) => tempos[i].row <= row)];
  }

  /** The frames of a row there, before swing. @param {number} row */
  rowLenAt(row) {
    return this.#tempoAt(row).rowLen;
  }

  /** At 44,100 Hz. @param {number} row a fraction is a delay within it */
  frameAt(row) {
    return Math.floor(this.timeAt(row) + 0.5);
  }

  /** The same, before it is rounded to a frame. @param {number} row */
  timeAt(row) {
    const middle = this.#pairMiddle(row);
    const swung = middle ? row + this.#swing * (1 - Math.abs(row - middle)) : row;
    const tempo = this.#tempoAt(swung);
    return tempo.frame + (swung - tempo.row) * tempo.rowLen;
  }

  /** The row that sounds at a frame, with the share of it that is past. @param {number} frame */
  rowAt(frame) {
    const tempos = this.#tempos;
    const tempo = tempos[lastWhere(tempos.length, (i) => tempos[i].frame <= frame)];
    const swung = tempo.row + (frame - tempo.frame) / tempo.rowLen;
    const middle = this.#pairMiddle(swung);
    const late = middle ? swung - middle - this.#swing : 0;
    const row = middle ? middle + late / (late < 0 ? 1 + this.#swing : 1 - this.#swing) : swung;
    // A row starts on the frame that it is rounded to.
    const next = Math.ceil(row);
    return this.frameAt(next) <= frame ? next : row;
  }
}
