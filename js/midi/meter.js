// A file's ticks as a song's rows: how many make a beat, how long each lasts, and where the bars fall.

import { MAX_PATTERN_ROWS, MAX_TEMPO_CHANGES } from '../base/limits.js';
import { LARGEST_WORD, SONG_RATE } from '../song/score.js';
import { clamp, indexAt, roundTo } from './messages.js';

/** @import { Performance } from './performance.js' */

/** Rows a beat, in order of preference. */
const GRIDS = [4, 3, 6, 8, 12];
const ON_GRID_BEATS = 1 / 100;
const ON_GRID_SHARE = 0.9;

/** A row holds one slide, so a file with many bends gets rows of at most this many microseconds. */
const BENDING_ROW = 84000;
const MANY_BENDS = 32;

/**
 * The fewest rows a beat that nearly all notes start on. What was played by hand gets four.
 * @param {Performance} performance
 */
export function chooseBeatRows({ notes, tempos, beatTicks }) {
  /** @param {number} rows */
  const fits = (rows) => {
    const onGrid = notes.filter(({ start }) => {
      const row = (start * rows) / beatTicks;
      return Math.abs(row - Math.round(row)) <= ON_GRID_BEATS * rows;
    });
    return onGrid.length >= ON_GRID_SHARE * notes.length;
  };
  const rows = GRIDS.find(fits) ?? GRIDS[0];
  const isBent = notes.some(({ channel, isDrum }) => !isDrum && channel.bends.length > MANY_BENDS);
  const tempo = tempos[indexAt(tempos, notes[notes.length >> 1]?.start ?? 0)].value;
  return isBent && tempo / rows > BENDING_ROW ? 2 * rows : rows;
}

export class Meter {
  /**
   * @param {Performance} performance
   * @param {number} beatRows
   * @param {boolean} isWhole whether times are rounded to rows, and not to hundredths of one
   */
  constructor({ tempos, meters, beatTicks }, beatRows, isWhole) {
    this.beatRows = beatRows;
    this.isWhole = isWhole;
    this.rowTicks = beatTicks / beatRows;
    this.meters = meters;
    let before = { tick: 0, frame: 0, tickFrames: 0 };
    this.spans = tempos.map(({ tick, value }) => {
      const frame = before.frame + (tick - before.tick) * before.tickFrames;
      before = { tick, frame, tickFrames: (value * SONG_RATE) / 1e6 / beatTicks };
      return before;
    });
  }

  /** @param {number} tick */
  frameAt(tick) {
    const span = this.spans[indexAt(this.spans, tick)];
    return span.frame + (tick - span.tick) * span.tickFrames;
  }

  /** @param {number} tick */
  rowAt(tick) {
    return roundTo(tick / this.rowTicks, this.isWhole ? 0 : 2);
  }

  /**
   * The first row's length, and each change of it. Where a song cannot hold them all, neighbours
   * are averaged, which keeps the time.
   * @param {number} rows of the song
   */
  rowLengths(rows) {
    const spans = this.spans.filter(({ tick }) => !tick || tick < rows * this.rowTicks);
    const stride = Math.ceil(spans.length / MAX_TEMPO_CHANGES);
    /** @type {[row: number, rowLen: number][]} */
    const lengths = [];
    for (let i = 0; i < spans.length; i += stride) {
      const { tick, frame, tickFrames } = spans[i];
      const next = spans[i + stride];
      const mean = next ? (next.frame - frame) / (next.tick - tick) : tickFrames;
      const rowLen = clamp(roundTo(mean * this.rowTicks, 2), 1, LARGEST_WORD);
      if (rowLen !== lengths.at(-1)?.[1]) lengths.push([roundTo(tick / this.rowTicks, 5), rowLen]);
    }
    return lengths;
  }

  /**
   * The rows of each bar. A time signature starts a new bar, and so cuts an upbeat short.
   * @param {number} rows that they must cover
   */
  bars(rows) {
    const bars = [];
    for (let [start, tick] = [0, 0]; start < rows; ) {
      const at = indexAt(this.meters, tick);
      const barTicks = Math.max(this.meters[at].value * this.beatRows, 1) * this.rowTicks;
      tick = Math.min(tick + barTicks, this.meters[at + 1]?.tick ?? Infinity);
      for (const end = Math.round(tick / this.rowTicks); start < end; ) {
        const length = Math.min(end - start, MAX_PATTERN_ROWS);
        bars.push(length);
        start += length;
      }
    }
    return bars;
  }
}

/**
 * Ever longer steps over the same rows, for a song with too many: bars, pairs of bars and so on, and
 * at last the longest that there are.
 * @param {number[]} bars
 */
export function* waysToStep(bars) {
  for (let count = 1; count <= 16; count *= 2) {
    /** @type {number[]} */
    const steps = [];
    let held = count;
    for (const rows of bars) {
      if (held === count || steps[steps.length - 1] + rows > MAX_PATTERN_ROWS) {
        steps.push(0);
        held = 0;
      }
      steps[steps.length - 1] += rows;
      held++;
    }
    yield steps;
  }
  const total = bars.reduce((sum, rows) => sum + rows, 0);
  yield Array.from({ length: Math.ceil(total / MAX_PATTERN_ROWS) }, (_, step) =>
    Math.min(total - step * MAX_PATTERN_ROWS, MAX_PATTERN_ROWS),
  );
}
