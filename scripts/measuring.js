// What the benchmarks and the size reports share.

import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/**
 * A path from the environment. Without it, the script says so and ends.
 * @param {string} variable
 * @param {string} what should be there
 * @param {string} [fallback]
 */
export function needPath(variable, what, fallback) {
  const path = process.env[variable] || fallback;
  if (path && existsSync(path)) return path;
  console.log(`Skipped: set ${variable} to ${what}.`);
  return process.exit(process.env[variable] ? 1 : 0);
}

/**
 * @param {string} set a folder of the corpus
 * @param {RegExp} pattern
 */
export function corpusFiles(set, pattern) {
  const folder = join(needPath('CORPUS', 'the folder of the corpus', '../shared/corpus'), set);
  const names = readdirSync(folder).filter((name) => pattern.test(name));
  return names.sort().map((name) => join(folder, name));
}

/**
 * The best time of each contender, in milliseconds. They take turns, so that a busy spell of the
 * machine hits them alike.
 * @param {(() => unknown)[]} contenders
 */
export async function bestTimes(contenders, passes = 5) {
  const best = contenders.map(() => Infinity);
  for (let pass = 0; pass < passes; pass++) {
    for (const [i, run] of contenders.entries()) {
      globalThis.gc?.();
      const start = performance.now();
      await run();
      best[i] = Math.min(best[i], performance.now() - start);
    }
  }
  return best;
}

/** @param {number[]} values */
export const geometricMean = (values) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);

/** @param {string} title */
export const heading = (title) => console.log(`\n## ${title}\n`);

/** One line of a table: a name, then right-aligned cells. @param {(string | number)[]} cells */
export function row(...cells) {
  const [name, ...rest] = cells.map(String);
  console.log(name.padEnd(24) + rest.map((cell) => cell.padStart(13)).join(''));
}

/**
 * Prints a figure beside its target. A miss fails the run.
 * @param {string} figure
 * @param {string} goal
 * @param {boolean} met
 */
export function target(figure, goal, met) {
  console.log(`${figure} (target: ${goal}): ${met ? 'met' : 'MISSED'}`);
  if (!met) process.exitCode = 1;
}

const FRAMES = 128;
export const BLOCK_MS = (1000 * FRAMES) / 44100;

/**
 * A stream's wait for its first frames, and its worst read as a percentage of that read's length.
 * Each read counts with its best time, since the machine may stall any one.
 * @param {(piece: any) => Promise<import('../js/core/reader.js').Reader>} stream
 * @param {unknown} piece
 */
export async function measureReads(stream, piece, passes = 5) {
  const channels = [new Float32Array(FRAMES), new Float32Array(FRAMES)];
  let first = Infinity;
  let best = new Float64Array();
  for (let pass = 0; pass < passes; pass++) {
    const called = performance.now();
    const reader = await stream(piece);
    if (!pass) best = new Float64Array(Math.ceil(reader.frames / FRAMES)).fill(Infinity);
    for (let i = 0; i < best.length; i++) {
      const start = performance.now();
      reader.read(channels);
      const end = performance.now();
      best[i] = Math.min(best[i], end - start);
      if (!i) first = Math.min(first, end - called);
    }
    reader.close();
  }
  return { first, worst: (100 * best.reduce((a, b) => Math.max(a, b))) / BLOCK_MS };
}
