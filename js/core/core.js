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
   * Runs kt_open, or kt_convert if there is a format, in as much memory as that asks for.
   * @param {Job} job
   * @param {number} [format]
   * @returns {Stream} with a size of 0 if the piece was refused
   */
  open({ kind, data, settings, input = [], size = 0 }, format) {
    const parts = [new Float64Array(settings), data, ...input];
    const head = parts.reduce((sum, part) => sum + aligned(part.byteLength), 0);
    for (;;) {
      const address = this.#allocate(head + size);
      let block = address;
      const [pairs, piece, left, right] = parts.map(({ buffer, byteOffset, byteLength }) => {
        this.bytes.set(new Uint8Array(buffer, byteOffset, byteLength), block);
        block += aligned(byteLength);
        return block - aligned(byteLength);
      });
      const call = format === undefined ? this.abi.kt_open : this.abi.kt_convert;
      const count = settings.length / 2;
      const needed = call(block, size, kind, piece, data.length, pairs, count, format ?? 0);
      if (needed <= size) {
        if (needed && right) this.abi.kt_feed(block, left, right, input[0].length);
        if (needed) this.#allocations.set(address, block + needed);
        return new Stream(this, address, block, needed);
      }
      this.free(address);
      size = needed;
    }
  }
}

/** The ABI's functions, for one block. */
export class Stream {
  #address;

  /**
   * @param {Core} core
   * @param {number} address of its allocation
   * @param {number} block
   * @param {number} size
   */
  constructor(core, address, block, size) {
    this.#address = address;
    this.core = core;
    this.block = block;
    this.size = size;
  }

  /** Leaves the frames at core.scratch. @param {number} frames up to READ_FRAMES */
  read(frames) {
    const { abi, scratch } = this.core;
    return abi.kt_read(this.block, scratch, scratch + READ_FRAMES * 4, frames);
  }

  /** @param {number} frame */
  seek(frame) {
    this.core.abi.kt_seek(this.block, frame);
  }

  prepare() {
    return this.core.abi.kt_prepare(this.block);
  }

  /** @type {(command: number, target: number, value: number) => number} */
  send(command, target, value) {
    return this.core.abi.kt_send(this.block, command, target, value);
  }

  /** @param {number} property */
  get(property, index = 0) {
    return this.core.abi.kt_get(this.block, property, index);
  }

  close() {
    this.core.free(this.#address);
  }
}
