// One instance of the WASM core and the streams in its memory. This also runs in the worklet, so it
// uses nothing but the language itself.

/**
 * All that kt_open needs for a piece. It can be posted to another thread.
 * @typedef {object} Job
 * @property {number} kind a KIND_ number
 * @property {Uint8Array} data
 * @property {number[]} settings pairs of a SET_ number and its value
 * @property {number} [size] of the block, if known
 * @property {Float32Array[]} [input] two channels, for kt_feed
 * @property {Record<string, number>} [controls] the slot of each control that can be sent
 * @property {number} [rowFrames] of a song
 * @property {{ rows: number, beatRows: number, stepAt(row: number): number, stepStart(step: number): number,
 *   frameAt(row: number): number, rowAt(frame: number): number }} [timeline] of a song whose rows may
 *   be uneven; a copy that is posted loses its methods
 * @property {number} [tracks] of a song
 * @property {number} [randomness] 0 to 1: the share by which a player varies its pitch at each play
 * @property {string[]} [warnings] about playing the piece with these options
 * @property {number} [longest] the seconds at which a render stops, if the length is not known
 */

/**
 * @typedef {{ memory: WebAssembly.Memory, __heap_base: WebAssembly.Global }
 *   & Record<`kt_${string}`, (...numbers: number[]) => number>} Exports
 */

/** Frames that one call of kt_read can give. */
export const READ_FRAMES = 4096;

/** The frames that a packed player gives at a time: see wasm/pack/player.h. */
export const BLOCK_FRAMES = 1024;

const PAGE_BYTES = 65536;

/** @param {number} bytes */
const aligned = (bytes) => (bytes + 15) & -16;

export class Core {
  /** The memory in use: the end of each allocation, by its start. @type {Map<number, number>} */
  #allocations = new Map();

  /** @param {WebAssembly.Instance} instance */
  constructor(instance) {
    this.abi = /** @type {Exports} */ (instance.exports);
    this.bytes = new Uint8Array(this.abi.memory.buffer);
    this.floats = new Float32Array(this.abi.memory.buffer);
    /** Where kt_read puts the left channel, and the right one after it. */
    this.scratch = this.#allocate(READ_FRAMES * 8);
  }

  /** First fit. Only this makes the memory grow, so only this has to renew the views.
   * @param {number} bytes */
  #allocate(bytes) {
    let address = aligned(this.abi.__heap_base.value);
    for (const [start, end] of [...this.#allocations].sort((a, b) => a[0] - b[0])) {
      if (address + bytes <= start) break;
      address = aligned(end);
    }
    const { memory } = this.abi;
    const lacking = address + bytes - memory.buffer.byteLength;
    if (lacking > 0) {
      memory.grow(Math.ceil(lacking / PAGE_BYTES));
      this.bytes = new Uint8Array(memory.buffer);
      this.floats = new Float32Array(memory.buffer);
    }
    this.#allocations.set(address, address + bytes);
    return address;
  }

  /** @param {number} address */
  free(address) {
    this.#allocations.delete(address);
  }

  /**
   * Makes room for a job with a block of some size. The stream's steps copy it there and open it.
   * @param {Job} job
   * @param {number} size
   * @param {number} [format] for kt_convert, in place of kt_open
   */
  #place({ kind, data, settings, input = [] }, size, format) {
    const parts = [new Float64Array(settings), data, ...input];
    const address = this.#allocate(
      parts.reduce((sum, part) => sum + aligned(part.byteLength), size),
    );
    /** @type {(() => unknown)[]} */
    const steps = [];
    let block = address;
    const [pairs, piece, left, right] = parts.map(({ buffer, byteOffset, byteLength }) => {
      const bytes = new Uint8Array(buffer, byteOffset, byteLength);
      const start = block;
      for (let at = 0; at < byteLength; at += PAGE_BYTES)
        steps.push(() => this.bytes.set(bytes.subarray(at, at + PAGE_BYTES), start + at));
      block += aligned(byteLength);
      return start;
    });
    steps.push(() => {
      const call = format === undefined ? this.abi.kt_open : this.abi.kt_convert;
      stream.size = call(
        block,
        size,
        kind,
        piece,
        data.length,
        pairs,
        settings.length / 2,
        format ?? 0,
      );
      if (!stream.size || stream.size > size) return;
      if (right) this.abi.kt_feed(block, left, right, input[0].length);
      this.#allocations.set(address, block + stream.size);
    });
    const stream = new Stream(this, address, block, steps);
    return stream;
  }

  /**
   * Runs kt_open, or kt_convert if there is a format, in as much memory as that asks for.
   * @param {Job} job
   * @param {number} [format]
   * @param {(job: Job, failed: Stream) => Job} [again] the job for the next try
   * @returns {Stream} with a size of 0 if the piece was refused
   */
  open(job, format, again) {
    for (let size = job.size ?? 0; ; ) {
      const stream = this.#place(job, size, format);
      for (const step of stream.steps.splice(0)) step();
      if (stream.size <= size) return stream;
      if (size) job = again?.(job, stream) ?? job;
      stream.close();
      size = stream.size;
    }
  }

  /**
   * For an audio thread: all the work is left to `prepare`.
   * @param {Job} job with its size, and with SET_GRADUAL
   */
  openGradually(job) {
    return this.#place(job, Number(job.size));
  }
}

/** The ABI's functions, for one block. */
export class Stream {
  #address;

  /**
   * @param {Core} core
   * @param {number} address of its allocation
   * @param {number} block
   * @param {(() => unknown)[]} steps to be taken before the core knows of it
   */
  constructor(core, address, block, steps) {
    this.#address = address;
    this.core = core;
    this.block = block;
    this.steps = steps;
    /** What kt_open or kt_convert returned. */
    this.size = 0;
  }

  /** Leaves the frames at core.scratch. @param {number} frames up to READ_FRAMES */
  read(frames) {
    const { abi, scratch } = this.core;
    return abi.kt_read(this.block, scratch, scratch + READ_FRAMES * 4, frames);
  }

  /** @param {number} frame */
  seek(frame) {
    if (this.steps.length) this.steps.push(() => this.core.abi.kt_seek(this.block, frame));
    else this.core.abi.kt_seek(this.block, frame);
  }

  prepare() {
    if (!this.steps.length) return this.core.abi.kt_prepare(this.block);
    this.steps.shift()?.();
    return 1;
  }

  /** @type {(command: number, target: number, value: number) => number} */
  send(command, target, value) {
    const send = () => this.core.abi.kt_send(this.block, command, target, value);
    return this.steps.length ? this.steps.push(send) : send();
  }

  /** @param {number} property */
  get(property, index = 0) {
    return this.core.abi.kt_get(this.block, property, index);
  }

  close() {
    this.core.free(this.#address);
  }
}
