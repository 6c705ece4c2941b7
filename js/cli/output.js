// Writes an OUT. A file gets a temporary name and is then renamed, so that a failure or an interrupt
// leaves no half-written file and spoils no old one.

import { createHash } from 'node:crypto';
import {
  closeSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { about, clearProgress } from './report.js';

/** @typedef {(data: string | Uint8Array) => Promise<void>} Write */

/** The paths that are being written, by any thread. @type {Set<string>} */
const unfinished = new Set();

/** @param {string} path */
function placesOf(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  // A device or a named pipe has to be written in place.
  if (stats && !stats.isFile()) return { temporary: path, target: path };
  const target = stats ? realpathSync(path) : path;
  const tag = createHash('sha256').update(basename(target)).digest('hex').slice(0, 12);
  return {
    temporary: join(dirname(target), `.kilotone-${process.pid}-${tag}`),
    target,
    mode: stats?.mode,
  };
}

/** @param {string} path */
function discard(path) {
  const { temporary, target } = placesOf(path);
  if (temporary !== target) rmSync(temporary, { force: true });
}

/** @type {() => Promise<unknown>} */
let stopOtherThreads = () => Promise.resolve();

/**
 * From now on an interrupt cleans up first.
 * @param {() => Promise<unknown>} [stop] ends the threads that write files too
 */
export function guardAgainstInterrupts(stop) {
  stopOtherThreads = stop ?? stopOtherThreads;
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    if (process.listenerCount(signal)) continue;
    process.once(signal, async () => {
      await stopOtherThreads();
      unfinished.forEach(discard);
      clearProgress();
      process.kill(process.pid, signal);
    });
  }
}

/**
 * Runs work that writes `path`, here or in another thread.
 * @template T
 * @param {string} path
 * @param {() => Promise<T>} work
 */
export async function whileWriting(path, work) {
  unfinished.add(path);
  try {
    return await work();
  } finally {
    unfinished.delete(path);
  }
}

/** @type {Write} */
export function writeOut(data) {
  if (!process.stdout.listenerCount('error')) process.stdout.on('error', () => {});
  return about(
    'standard output',
    () =>
      new Promise((resolve, reject) => {
        process.stdout.write(data, (error) => (error ? reject(error) : resolve()));
      }),
  );
}

/**
 * @param {string} path or - for standard output
 * @param {(write: Write) => Promise<void>} produce
 */
export async function writeOutput(path, produce) {
  if (path === '-') return produce(writeOut);
  guardAgainstInterrupts();
  /** @template T @param {() => T} action */
  const attempt = (action) => about(path, async () => action());
  const { temporary, target, mode } = await attempt(() => placesOf(path));
  return whileWriting(path, async () => {
    const file = await attempt(() => openSync(temporary, 'w', mode));
    try {
      await produce(async (data) => {
        await attempt(() => writeFileSync(file, data));
        // Signals are handled only between tasks.
        await setImmediate();
      }).finally(() => attempt(() => closeSync(file)));
      if (temporary !== target) await attempt(() => renameSync(temporary, target));
    } catch (error) {
      discard(path);
      throw error;
    }
  });
}
