// Keeps slow work from being done twice, or on the audio thread. A song tries each of its SynthDefs
// when it opens, which takes milliseconds, and what the trials find is kept here as memos.

import {
  FORMAT_READY,
  GET_MEMO,
  GET_OUTPUT_LENGTH,
  KIND_OPL2,
  KIND_RETRO,
  KIND_SONG,
} from './abi.js';
import { Runtime } from './runtime.js';

/** @import { Job, Stream } from './core.js' */

// Beside those of the piece that was opened last.
const MOST_MEMOS = 256;

/** What kt_convert wrote. @param {Stream} stream */
export function outputOf(stream) {
  const start = stream.core.abi.kt_output(stream.block);
  return stream.core.bytes.slice(start, start + stream.get(GET_OUTPUT_LENGTH));
}

export class RememberingRuntime extends Runtime {
  /** The least recently used comes first. @type {Map<number, number>} */
  #memos = new Map();

  /** @param {Job} job */
  #withMemos(job) {
    if (job.kind !== KIND_SONG) return job;
    return { ...job, settings: [...job.settings, ...[...this.#memos].flat()] };
  }

  /** What the trials have found, for the runtime of another thread to `learn`. */
  get memos() {
    return [...this.#memos];
  }

  /** @param {[number, number][]} memos keys and values */
  learn(memos) {
    for (const [key, value] of memos) {
      this.#memos.delete(key);
      this.#memos.set(key, value);
    }
    for (const key of [...this.#memos.keys()].slice(0, -MOST_MEMOS - memos.length))
      this.#memos.delete(key);
  }

  /** @param {Stream} stream */
  #remember(stream) {
    /** @type {[number, number][]} */
    const memos = [];
    for (let index = 0; stream.get(GET_MEMO, index); index += 2)
      memos.push([stream.get(GET_MEMO, index), stream.get(GET_MEMO, index + 1)]);
    this.learn(memos);
  }

  /**
   * @param {Job} job
   * @param {number} [format]
   */
  async open(job, format) {
    const stream = await super.open(this.#withMemos(job), format, (_, failed) => {
      this.#remember(failed);
      return this.#withMemos(job);
    });
    this.#remember(stream);
    return stream;
  }

  /** A song must have been opened just before. @param {Job} job */
  async ready(job) {
    if (job.kind !== KIND_OPL2 && job.kind !== KIND_RETRO) return this.#withMemos(job);
    const data = await this.inspect(job, outputOf, FORMAT_READY);
    return { ...job, kind: KIND_OPL2, data };
  }
}
