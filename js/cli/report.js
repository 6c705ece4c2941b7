// Everything that the command says on standard error.

import { getSystemErrorMap } from 'node:util';
import { KilotoneError } from '../base/error.js';

export class UsageError extends Error {}

const CLEAR_LINE = '\r\x1b[K';
const BAR_WIDTH = 30;
const BAR_DELAY_MS = 300;
const BAR_INTERVAL_MS = 100;

let barIsShown = false;

export function clearProgress() {
  if (barIsShown) process.stderr.write(CLEAR_LINE);
  barIsShown = false;
}

/** Names in files and arguments must not steer the terminal. @param {string} text */
export const printable = (text) =>
  text.replace(/\p{Cc}/gu, (one) =>
    JSON.stringify(one)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '?'),
  );

/** @param {string} message */
export function say(message) {
  clearProgress();
  process.stderr.write(`kilotone: ${printable(message)}\n`);
}

/**
 * @param {string} name of the input
 * @param {string[]} warnings
 */
export function warn(name, warnings) {
  for (const warning of warnings) say(`${name}: warning: ${warning}`);
}

/**
 * Runs work on one file, so that its errors name that file.
 * @template T
 * @param {string} name
 * @param {() => Promise<T>} work
 */
export async function about(name, work) {
  try {
    return await work();
  } catch (error) {
    const failure = /** @type {NodeJS.ErrnoException} */ (error);
    if (!failure.cause) {
      const system = failure.errno && getSystemErrorMap().get(failure.errno)?.[1];
      // Node has put this character for bytes that it could not decode.
      const isMisnamed = failure.code === 'ENOENT' && name.includes('\ufffd');
      const cause = isMisnamed ? 'its name is not UTF-8: rename it' : system || failure.message;
      failure.message = `${name}: ${cause}`;
      failure.cause = name;
    }
    throw failure;
  }
}

/**
 * What to tell the user about an error, and the exit status. A fault of our own keeps its stack.
 * @param {any} error
 * @returns {{ message: string, status: number }}
 */
export function explain(error) {
  if (error instanceof UsageError) return { message: `${error.message} (see --help)`, status: 2 };
  if (error instanceof KilotoneError || error.errno) return { message: error.message, status: 1 };
  if (error instanceof RangeError && /alloc|memory/i.test(error.message)) {
    return { message: `${error.cause ?? 'error'}: there is not enough memory`, status: 1 };
  }
  throw error;
}

/** @param {{ message: string, status: number }} failure */
export function fail({ message, status }) {
  say(message);
  process.exitCode = Math.max(status, Number(process.exitCode ?? 0));
}

/** @param {any} error */
export function reportError(error) {
  // The reader of a pipe has seen enough, as with `| head`.
  if (error.code === 'EPIPE') process.exitCode = 1;
  else fail(explain(error));
}

/** Returns a function that shows how far the work is, from 0 to 1: at a terminal, if it takes long. */
export function progressBar() {
  let due = performance.now() + BAR_DELAY_MS;
  /** @param {number} fraction */
  return (fraction) => {
    if (!process.stderr.isTTY || performance.now() < due) return;
    due = performance.now() + BAR_INTERVAL_MS;
    const bar = '#'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '.');
    process.stderr.write(`${CLEAR_LINE}[${bar}] ${Math.floor(fraction * 100)}%`);
    barIsShown = true;
  };
}
