// A song tries each of its SynthDefs when it opens, which takes milliseconds. What the trials find
// is kept here, so that an edit of the song, and the worklet, need not make them again.

import { GET_MEMO, KIND_SONG } from './abi.js';
import { Runtime } from './runtime.js';

/** @import { Job } from './core.js' */

// More than one song can have.
const MOST_MEMOS = 256;

export class RememberingRuntime extends Runtime {
  /** The least recently used comes first. @type {Map<number, number>} */
  #memos = new Map();

  /** @param {Job} job */
  withMemos(job) {
    if (job.kind !== KIND_SONG) return job;
    return { ...job, settings: [...job.settings, ...[...this.#memos].flat()] };
  }

  /**
   * @param {Job} job
   * @param {number} [format]
   */
  async open(job, format) {
    const stream = await super.open(this.withMemos(job), format);
    for (let index = 0; ; index += 2) {
      const key = stream.get(GET_MEMO, index);
      if (!key) return stream;
      this.#memos.delete(key);
      this.#memos.set(key, stream.get(GET_MEMO, index + 1));
      if (this.#memos.size > MOST_MEMOS) this.#memos.delete([...this.#memos.keys()][0]);
    }
  }
}
