// Finds out what of a module some pieces need, by playing them in a copy that marks each function
// that is entered, each way that a branch goes and each byte of constant data that is read. The core
// is deterministic and a packed file plays nothing else, so the rest can never be needed.

import { roundUp } from '../../base/bytes.js';
import { BLOCK_FRAMES } from '../../core/core.js';
import {
  BR_IF,
  BR_TABLE,
  constant,
  I32,
  I32_ADD,
  I32_EQZ,
  I32_LT_U,
  I32_STORE8,
  IF,
  LOAD_WIDTHS,
  LOCAL_GET,
  LOCAL_SET,
  LOCAL_TEE,
  loadsLane,
  MEMORY_COPY,
  MEMORY_FILL,
  NO_RESULT,
  rewrite,
  SELECT,
  V128,
} from './instructions.js';
import { PAGE_BYTES, writeModule } from './module.js';

/**
 * @import { Instruction } from './instructions.js'
 * @import { Func, Module } from './module.js'
 *
 * @typedef {object} Coverage
 * @property {(place: Func | Instruction, way?: number) => boolean} reached a function, or a way of
 *   a branch: 0 is a condition that holds and 1 one that does not; a br_table has one for each target
 * @property {(address: number) => boolean} read a byte of the module's data
 */

const WIDTHS = [1, 2, 4, 8, 16];

// The longest that the caller's thread is kept from other work.
const SLICE_MS = 30;

/** @type {(op: number) => (index: number) => Instruction} */
const local = (op) => (index) => ({ op, index });
const [get, set, tee] = [LOCAL_GET, LOCAL_SET, LOCAL_TEE].map(local);

/** Marks the byte at `offset` plus the value on the stack. @param {number} offset */
const mark = (offset) => [constant(1), { op: I32_STORE8, offset }];

/** @type {(limit: number, code: Instruction[]) => Instruction[]} */
const ifBelow = (limit, code) => [
  constant(limit),
  { op: I32_LT_U },
  { op: IF, rest: [NO_RESULT], arms: [code] },
];

export class Tracer {
  /** The address of each place's first mark. @type {Map<Func | Instruction, number>} */
  #marks = new Map();
  #dataEnd;
  #compiled;

  /** @param {Module} module */
  constructor(module) {
    this.module = module;
    this.#dataEnd = Math.max(0, ...module.segments.map((one) => one.address + one.bytes.length));
    /** The end of the marks. A packed file leaves room for them, so that its addresses are the same. */
    this.free = module.stackTop + WIDTHS.length * this.#dataEnd;
    const functions = module.functions.map((one) => one && this.#withMarks(one));
    this.free = roundUp(this.free, 16);
    const pages = Math.ceil(this.free / PAGE_BYTES);
    this.#compiled = WebAssembly.compile(writeModule({ ...module, functions }, pages));
  }

  /** Where the loads of a width are marked, each at its own address. @param {number} width */
  #loadMarks(width) {
    return this.module.stackTop + WIDTHS.indexOf(width) * this.#dataEnd;
  }

  /**
   * @param {Func | Instruction} place
   * @param {number} ways
   */
  #markFor(place, ways) {
    this.#marks.set(place, this.free);
    this.free += ways;
    return mark(this.free - ways);
  }

  /** @param {Func} original */
  #withMarks(original) {
    const { type, locals, code } = original;
    const spare = this.module.types[type].parameters.length + locals.length;
    const marked = rewrite(code, (copy, out, instruction) => {
      out.push(...this.#probe(instruction, spare), copy);
    });
    return {
      ...original,
      locals: [...locals, I32, I32, V128],
      code: [constant(0), ...this.#markFor(original, 1), ...marked],
    };
  }

  /**
   * The code to go before an instruction. It leaves the stack as it is.
   * @param {Instruction} instruction
   * @param {number} spare the first of three locals
   * @returns {Instruction[]}
   */
  #probe(instruction, spare) {
    const { op, offset = 0, targets = [] } = instruction;
    const [value, length, vector] = [spare, spare + 1, spare + 2];
    if (op === IF || op === BR_IF || op === SELECT) {
      return [tee(value), { op: I32_EQZ }, ...this.#markFor(instruction, 2), get(value)];
    }
    if (op === BR_TABLE) {
      const last = constant(targets.length - 1);
      const way = [tee(value), last, get(value), last, { op: I32_LT_U }, { op: SELECT }];
      return [...way, ...this.#markFor(instruction, targets.length), get(value)];
    }
    if (op === MEMORY_COPY) {
      const start = [get(value), constant(this.#loadMarks(1)), { op: I32_ADD }];
      const fill = [...start, constant(1), get(length), { op: MEMORY_FILL, rest: [0] }];
      return [set(length), tee(value), ...ifBelow(this.#dataEnd, fill), get(value), get(length)];
    }
    const width = LOAD_WIDTHS.get(op);
    if (!width || offset >= this.#dataEnd) return [];
    const marking = [get(value), ...mark(this.#loadMarks(width) + offset)];
    const probe = [tee(value), ...ifBelow(this.#dataEnd - offset, marking), get(value)];
    return loadsLane(op) ? [set(vector), ...probe, get(vector)] : probe;
  }

  /**
   * Plays each piece as the packed file will.
   * @param {import('./player.js').Layout} layout
   * @param {AbortSignal} [signal]
   * @returns {Promise<Coverage>}
   */
  async trace({ segment, workspace, pieces }, signal) {
    const { stackTop } = this.module;
    const marks = new Uint8Array(this.free);
    for (const { address, frames, pages } of pieces) {
      const { exports } = await WebAssembly.instantiate(await this.#compiled);
      const { m: memory, p: play } = /** @type {{ m: WebAssembly.Memory, p: Function }} */ (
        exports
      );
      memory.grow(pages - memory.buffer.byteLength / PAGE_BYTES);
      const bytes = new Uint8Array(memory.buffer);
      bytes.set(marks.subarray(stackTop), stackTop);
      bytes.set(segment.bytes, segment.address);
      for (let now = 0; now < frames; ) {
        await new Promise((resolve) => setTimeout(resolve));
        signal?.throwIfAborted();
        const due = performance.now() + SLICE_MS;
        for (; now < frames && performance.now() < due; now += BLOCK_FRAMES) {
          play(address, now, workspace);
        }
      }
      marks.set(bytes.subarray(0, this.free));
    }
    return {
      reached: (place, way = 0) => marks[Number(this.#marks.get(place)) + way] > 0,
      read: (address) =>
        WIDTHS.some((width) => {
          const end = this.#loadMarks(width) + address + 1;
          return marks.subarray(end - width, end).includes(1);
        }),
    };
  }
}
