// A build of the core, outside the worklet: compiled on first use, with refusals turned into errors.

import { fromBase64 } from '../base/base64.js';
import { KilotoneError } from '../base/error.js';
import { takingTurns } from '../base/turns.js';
import { GET_STATUS } from './abi.js';
import { Core } from './core.js';

/** @import { Job, Stream } from './core.js' */

/** By kt_status. @type {import('../base/error.js').ErrorCode[]} */
const CODES = ['invalid', 'invalid', 'truncated', 'unsupported', 'limit', 'syntax'];

// Fresh memory is slow to touch, so the next stream gets the last one's instance. WASM memory never
// shrinks, so that is let go after a while.
const SPARE_CORE_MS = 5000;

/** @param {string} packed */
async function compilePacked(packed) {
  let bytes;
  try {
    // Node takes longer to load its web streams than to render a song. A Blob would be shorter than a
    // Response, but WebKit's workers cannot read one on a page from file://.
    bytes =
      globalThis.process?.getBuiltinModule?.('zlib').inflateSync(Buffer.from(packed, 'base64')) ??
      (await new Response(
        new Response(fromBase64(packed)).body?.pipeThrough(new DecompressionStream('deflate')),
      ).arrayBuffer());
    return await WebAssembly.compile(bytes);
  } catch (error) {
    const lacksSimd = bytes && !globalThis.WebAssembly?.validate(bytes);
    const problem = lacksSimd ? 'WebAssembly with SIMD is needed' : 'the core cannot be loaded';
    throw new KilotoneError('platform', `${problem}: ${/** @type {Error} */ (error).message}`);
  }
}

export class Runtime {
  #packed;
  /** @type {Promise<WebAssembly.Module> | undefined} */
  #module;
  /** @type {Stream | undefined} */
  #last;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #timer;

  /**
   * For work that opens a job and closes it again. By taking turns, any number of those need one
   * instance: a browser has room for about a hundred.
   */
  inTurn = takingTurns();

  /** @param {string} packed the WASM file, deflated, in base64 */
  constructor(packed) {
    this.#packed = packed;
    /** Tells this build from another in the same worklet. */
    this.build = packed.length;
  }

  compile() {
    this.#module ??= compilePacked(this.#packed);
    return this.#module;
  }

  /**
   * Opens a job in an instance of its own, which the garbage collector frees if nobody closes it.
   * @param {Job} job
   * @param {number} [format] for kt_convert
   * @param {(job: Job, failed: Stream) => Job} [again] as for the core's `open`
   */
  async open(job, format, again) {
    const last = this.#last;
    this.#last = undefined;
    const core = last?.core ?? new Core(await WebAssembly.instantiate(await this.compile()));
    // Most often the same piece comes again, and with its size it opens at the first try.
    const stream = core.open({ size: last?.size, ...job }, format, again);
    if (stream.size) return stream;
    const error = new KilotoneError(CODES[stream.get(GET_STATUS)], messageOf(stream));
    this.close(stream);
    throw error;
  }

  /**
   * A job that gives the same sound, with nothing slow left to do when it opens.
   * @param {Job} job
   * @returns {Job | Promise<Job>}
   */
  ready(job) {
    return job;
  }

  /**
   * Has a job open just while `look` runs.
   * @template T
   * @param {Job} job
   * @param {(stream: Stream) => T} look
   * @param {number} [format]
   */
  inspect(job, look, format) {
    return this.inTurn(async () => {
      const stream = await this.open(job, format);
      const found = look(stream);
      this.close(stream);
      return found;
    });
  }

  /** @param {Stream} stream */
  close(stream) {
    stream.close();
    this.#last = stream;
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.#last = undefined;
    }, SPARE_CORE_MS);
    // Node would wait for it.
    this.#timer.unref?.();
  }
}

/** @param {Stream} stream */
export function messageOf({ core, block }) {
  const start = core.abi.kt_message(block);
  return new TextDecoder().decode(core.bytes.subarray(start, core.bytes.indexOf(0, start)));
}
