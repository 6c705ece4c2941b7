// The core with every engine, and what the kinds of piece ask of it while they load.

import packed from '#built/full.js';
import { FORMAT_INFO } from './abi.js';
import { outputOf, RememberingRuntime } from './memos.js';
import { messageOf } from './runtime.js';

/** @import { Job, Stream } from './core.js' */

export const runtime = new RememberingRuntime(packed);

/** @param {Stream} stream */
const warningsOf = (stream) => messageOf(stream).split('\n').filter(Boolean);

/**
 * Has the core check a job, and returns its warnings.
 * @param {Job} job
 */
export const checkInCore = (job) => runtime.inspect(job, warningsOf);

/**
 * @param {Job} job
 * @param {number} format a FORMAT_ number
 */
export const convertInCore = (job, format) =>
  runtime.inspect(
    job,
    (stream) => ({ bytes: outputOf(stream), warnings: warningsOf(stream) }),
    format,
  );

/**
 * @param {Job} job
 * @returns {Promise<any>} the engine's JSON
 */
export async function describeInCore(job) {
  const { bytes } = await convertInCore(job, FORMAT_INFO);
  return JSON.parse(new TextDecoder().decode(bytes));
}
