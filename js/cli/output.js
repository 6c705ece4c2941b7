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
import { setImmediate, setTimeout } from 'node:timers/promises';
import { checkReplacing, identityOf } from './replacing.js';
import { about, clearProgress } from './report.js';

/**
 * @import { Sort } from './replacing.js'
 * @typedef {(data: string | Uint8Array) => Promise<void>} Write
 */

// On Windows a virus scanner or an indexer holds a new file for a moment.
const RENAME_WAITS_MS = [10, 20, 50, 100, 200, 400, 800, 1600];

/** The paths that are being written, by any thread. @type {Set<string>} */
const unfinished = new Set();

/** Each ends a thread or a program that writes files too. @type {Set<() => unknown>} */
export const otherWriters = new Set();

/** @param {string} path */
function placesOf(path) {
  const stats = statSync(path, { throwIfNoEntry: false });
  // A device or a named pipe has to be written in place.
  if (stats && !stats.isFile()) return { temporary: path, target: path };
  const target = stats ? realpathSync(path) : path;
  const tag = createHash('sha256').update(basename(target)).digest('hex').slice(0, 12);
  return { temporary: join(dirname(target), `.kilotone-${process.pid}-${tag}`), target, stats };
}

/** @param {string} path */
function discard(path) {
  const { temporary, target } = placesOf(path);
  if (temporary !== target) rmSync(temporary, { force: true });
}

/** From now on an interrupt cleans up first, which it can do only between this thread's tasks. */
function guardAgainstInterrupts() {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    if (process.listenerCount(signal)) continue;
    process.once(signal, async () => {
      const paths = [...unfinished];
      await Promise.all([...otherWriters].map((stop) => stop()));
      for (const path of new Set([...paths, ...unfinished])) discard(path);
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
  guardAgainstInterrupts();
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

/** @type {(path: string, descriptor: number) => Write} */
const writerFor = (path, descriptor) => async (data) => {
  await about(path, async () => writeFileSync(descriptor, data));
  // Signals are handled only between tasks.
  await setImmediate();
};

/**
 * The descriptor that a name such as /dev/stdout stands for, if that is a file. The shell has opened
 * it, perhaps to append, so it is neither opened again nor replaced.
 * @param {string} path
 */
function descriptorOf(path) {
  const identity = identityOf(path);
  const named = /^\/(?:dev|proc\/self)\/fd\/(\d+)$/.exec(path)?.[1];
  return identity && [Number(named ?? 1), 2].find((one) => identityOf(one) === identity);
}

/** @type {(from: string, to: string) => Promise<void>} */
async function rename(from, to) {
  for (const wait of process.platform === 'win32' ? RENAME_WAITS_MS : []) {
    try {
      return renameSync(from, to);
    } catch (error) {
      const { code = '' } = /** @type {NodeJS.ErrnoException} */ (error);
      if (!['EPERM', 'EACCES', 'EBUSY'].includes(code)) throw error;
      await setTimeout(wait);
    }
  }
  return renameSync(from, to);
}

/**
 * Has a file made under a temporary name, which then takes the place of `path`.
 * @param {string} path
 * @param {Sort} sort
 * @param {(write: Write, temporary: string) => Promise<void>} fill
 */
export async function replaceFile(path, sort, fill) {
  /** @template T @param {() => T | Promise<T>} action */
  const attempt = (action) => about(path, async () => action());
  const { temporary, target, stats } = await attempt(() => placesOf(path));
  if (stats) await attempt(() => checkReplacing(path, stats, sort));
  return whileWriting(path, async () => {
    const file = await attempt(() => openSync(temporary, 'w', stats?.mode));
    try {
      await fill(writerFor(path, file), temporary).finally(() => attempt(() => closeSync(file)));
      if (temporary !== target) await attempt(() => rename(temporary, target));
    } catch (error) {
      discard(path);
      throw error;
    }
  });
}

/**
 * @param {string} path or - for standard output
 * @param {Sort} sort
 * @param {(write: Write) => Promise<void>} produce
 */
export function writeOutput(path, sort, produce) {
  if (path === '-') return produce(writeOut);
  const descriptor = descriptorOf(path);
  return descriptor ? produce(writerFor(path, descriptor)) : replaceFile(path, sort, produce);
}
