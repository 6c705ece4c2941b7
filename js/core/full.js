// The core with every engine, and what the kinds of piece ask of it while they load.

import packed from '#built/full.js';
import { FORMAT_INFO, GET_OUTPUT_LENGTH } from './abi.js';
import { RememberingRuntime } from './memos.js';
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

/** @param {Stream} stream */
function outputOf(stream) {
  const start = stream.core.abi.kt_output(stream.block);
  const bytes = stream.core.bytes.slice(start, start + stream.get(GET_OUTPUT_LENGTH));
  return { bytes, warnings: warningsOf(stream) };
}

/**
 * @param {Job} job
 * @param {number} format a FORMAT_ number
 */
export const convertInCore = (job, format) => runtime.inspect(job, outputOf, format);

/**
 * @param {Job} job
 * @returns {Promise<any>} the engine's JSON
 */
export async function describeInCore(job) {
  const { bytes } = await convertInCore(job, FORMAT_INFO);
  return JSON.parse(new TextDecoder().decode(bytes));
}
