// `stream` and `render`, for every kind of piece.

import { GET_SOUNDING } from '../core/abi.js';
import { controlsFor } from '../core/controls.js';
import { runtime } from '../core/full.js';
import { commonSettings } from '../core/options.js';
import { Reader, readAll } from '../core/reader.js';
import { kindOf } from './kinds.js';
import { load } from './load.js';

/**
 * @import { Job, Stream } from '../core/core.js'
 * @import { Source } from './load.js'
 * @import { Options } from '../core/options.js'
 */

/**
 * @param {Source} source
 * @param {Options} options
 * @returns {Promise<Job>}
 */
export async function jobFor(source, options) {
  const settings = commonSettings(options);
  const piece = await load(source, { ...options, name: undefined });
  const job = await kindOf(piece).job(piece, options);
  return { ...job, settings: [...settings, ...job.settings] };
}

/** A reader that can also steer what it plays. */
export class LiveReader extends Reader {
  #controls;

  /**
   * @param {Stream} stream
   * @param {Job} job
   * @param {Options} options
   */
  constructor(stream, job, options) {
    super(runtime, stream, options.seconds);
    /** @type {import('../core/controls.js').Send} */
    const send = (...message) => !this.closed && stream.send(...message);
    const isSounding = (/** @type {number} */ index) =>
      !this.closed && stream.get(GET_SOUNDING, index);
    this.#controls = controlsFor(send, job, options, isSounding);
  }

  /** Changes controls of a SynthDef while it sounds. @param {Record<string, number>} controls */
  set(controls) {
    this.#controls.set(controls);
  }

  /** Releases a SynthDef's gate, or a note that is held for ever. */
  release() {
    this.#controls.release();
  }

  /** Starts one more voice of a SynthDef. @param {Record<string, number>} [controls] */
  start(controls) {
    return this.#controls.start(controls);
  }
}

/**
 * Opens a piece to be read a block at a time. The first frames are ready when this resolves.
 * @param {Source} source a piece, or anything that `load` takes
 * @param {Options} [options]
 */
export async function stream(source, options = {}) {
  const job = await jobFor(source, options);
  return new LiveReader(await runtime.open(job), job, options);
}

/**
 * Renders a whole piece.
 * @param {Source} source a piece, or anything that `load` takes
 * @param {Options} [options]
 */
export async function render(source, options = {}) {
  const job = await jobFor(source, options);
  return runtime.inTurn(async () =>
    readAll(new Reader(runtime, await runtime.open(job), options.seconds), job),
  );
}
