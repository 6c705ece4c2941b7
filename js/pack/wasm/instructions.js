// A function's code as a tree, for the instructions that Clang writes: WASM 2.0 without reference
// types and multiple results.

import { number, signed } from './bytes.js';

/**
 * @import { Cursor } from './bytes.js'
 *
 * @typedef {object} Instruction
 * @property {number} op with its prefix, if it has one, in the high byte
 * @property {number} [index] of a function, a type, a local or a global
 * @property {number} [offset] of a load or a store
 * @property {Iterable<number>} [rest] the immediate bytes that are passed on unread
 * @property {Instruction[][]} [arms] the code in a block or a loop, or the two arms of an `if`
 * @property {Label} [label] of those three
 * @property {Label[]} [targets] of a branch
 *
 * @typedef {object} Label known by its identity, so that blocks can come and go around it
 */

export const UNREACHABLE = 0x00;
export const BLOCK = 0x02;
export const LOOP = 0x03;
export const IF = 0x04;
export const END = 0x0b;
export const BR = 0x0c;
export const BR_IF = 0x0d;
export const BR_TABLE = 0x0e;
export const RETURN = 0x0f;
export const CALL = 0x10;
export const CALL_INDIRECT = 0x11;
export const DROP = 0x1a;
export const SELECT = 0x1b;
export const LOCAL_GET = 0x20;
export const LOCAL_SET = 0x21;
export const LOCAL_TEE = 0x22;
export const GLOBAL_GET = 0x23;
export const GLOBAL_SET = 0x24;
export const I32_STORE8 = 0x3a;
export const I32_CONST = 0x41;
export const I32_EQZ = 0x45;
export const I32_LT_U = 0x49;
export const I32_ADD = 0x6a;
export const MEMORY_COPY = 0xfc0a;
export const MEMORY_FILL = 0xfc0b;
const ELSE = 0x05;
const I64_CONST = 0x42;

export const NO_RESULT = 0x40;
export const I32 = 0x7f;
export const V128 = 0x7b;

/** @type {(op: number, ...bounds: number[]) => boolean} pairs of a first and a last opcode */
const within = (op, ...bounds) =>
  bounds.some((first, i) => i % 2 === 0 && op >= first && op <= bounds[i + 1]);

/** @type {(first: number, values: number[]) => [number, number][]} */
const from = (first, values) => values.map((value, i) => [first + i, value]);

/** The bytes that each kind of load reads. */
export const LOAD_WIDTHS = new Map([
  ...from(0x28, [4, 8, 4, 8, 1, 1, 2, 2, 1, 1, 2, 2, 4, 4]),
  ...from(0xfd00, [16, 8, 8, 8, 8, 8, 8, 1, 2, 4, 8]),
  ...from(0xfd54, [1, 2, 4, 8]),
  ...from(0xfd5c, [4, 8]),
]);

/** Whether a load also takes a vector, of which it replaces a lane. @param {number} op */
export const loadsLane = (op) => within(op, 0xfd54, 0xfd57);

/**
 * How many operands a scalar instruction takes, if all that it does is to give one value.
 * @param {number} op
 */
export function pureOperands(op) {
  if (op === LOCAL_GET || op === GLOBAL_GET || within(op, I32_CONST, 0x44)) return 0;
  if (op === SELECT) return 3;
  if (within(op, 0x46, 0x4f, 0x51, 0x66, 0x6a, 0x78, 0x7c, 0x8a, 0x92, 0x98, 0xa0, 0xa6)) return 2;
  return within(op, 0x28, 0x35, I32_EQZ, 0xc4, 0xfc00, 0xfc07) ? 1 : undefined;
}

/** @param {number} value not negative */
export const constant = (value) => ({ op: I32_CONST, rest: signed(value) });

/** @param {number} op */
function lengthOfRest(op) {
  if (within(op, 0xfd0c, 0xfd0d)) return 16; // v128.const and i8x16.shuffle
  if (within(op, 0x43, 0x44)) return op === 0x43 ? 4 : 8; // f32.const and f64.const
  if (op === MEMORY_COPY) return 2;
  const hasLane = within(op, 0xfd15, 0xfd22, 0xfd54, 0xfd5b);
  const hasMemoryOrTable = within(op, 0x3f, 0x40) || op === MEMORY_FILL || op === CALL_INDIRECT;
  return hasLane || hasMemoryOrTable || within(op, BLOCK, IF) ? 1 : 0;
}

/**
 * Reads up to the `end` of a block, and returns its arms.
 * @param {Cursor} cursor
 * @param {Label[]} labels from the innermost block outwards
 */
export function readCode(cursor, labels) {
  /** @type {Instruction[][]} */
  const arms = [[]];
  for (let op = cursor.byte(); op !== END; op = cursor.byte()) {
    if (op === ELSE) arms.push([]);
    else arms[arms.length - 1].push(readInstruction(op, cursor, labels));
  }
  return arms;
}

/**
 * @param {number} first its first byte
 * @param {Cursor} cursor
 * @param {Label[]} labels
 */
function readInstruction(first, cursor, labels) {
  const op = first < 0xfc ? first : (first << 8) | cursor.number();
  /** @type {Instruction} */
  const instruction = { op };
  if (within(op, CALL, CALL_INDIRECT, LOCAL_GET, GLOBAL_SET)) {
    instruction.index = cursor.number();
  } else if (within(op, 0x28, 0x3e, 0xfd00, 0xfd0b, 0xfd54, 0xfd5d)) {
    cursor.number(); // the alignment, which is only a hint
    instruction.offset = cursor.number();
  } else if (within(op, BR, BR_TABLE)) {
    const count = op === BR_TABLE ? cursor.number() + 1 : 1;
    instruction.targets = Array.from({ length: count }, () => labels[cursor.number()]);
  }
  const start = cursor.at;
  if (op === I32_CONST || op === I64_CONST) cursor.number();
  else cursor.take(lengthOfRest(op));
  instruction.rest = cursor.bytes.subarray(start, cursor.at);
  if (within(op, BLOCK, IF)) {
    instruction.label = {};
    instruction.arms = readCode(cursor, [instruction.label, ...labels]);
  }
  return instruction;
}

/**
 * The reverse of `readCode`.
 * @param {Instruction[][]} arms
 * @param {Label[]} labels
 * @param {number[]} bytes to be added to
 */
export function writeCode(arms, labels, bytes) {
  arms.forEach((code, arm) => {
    if (arm && code.length) bytes.push(ELSE);
    for (const { op, index, offset, rest = [], targets = [], arms, label = {} } of code) {
      bytes.push(...(op > 0xff ? [op >> 8, ...number(op & 0xff)] : [op]));
      if (index !== undefined) bytes.push(...number(index));
      if (offset !== undefined) bytes.push(0, ...number(offset));
      if (op === BR_TABLE) bytes.push(...number(targets.length - 1));
      for (const target of targets) bytes.push(...number(labels.indexOf(target)));
      bytes.push(...rest);
      if (arms) writeCode(arms, [label, ...labels], bytes);
    }
  });
  bytes.push(END);
  return bytes;
}

/**
 * All the instructions of some code, those in its blocks too.
 * @param {Instruction[]} code
 * @param {Instruction[]} [found]
 */
export function everyInstruction(code, found = []) {
  for (const instruction of code) {
    found.push(instruction);
    for (const arm of instruction.arms ?? []) everyInstruction(arm, found);
  }
  return found;
}

/**
 * A copy of some code. Inner blocks are rewritten first.
 * @param {Instruction[]} code
 * @param {(copy: Instruction, out: Instruction[], original: Instruction) => void} emit adds what
 *   is to stand for an instruction
 * @returns {Instruction[]}
 */
export function rewrite(code, emit) {
  /** @type {Instruction[]} */
  const out = [];
  for (const original of code) {
    emit({ ...original, arms: original.arms?.map((arm) => rewrite(arm, emit)) }, out, original);
  }
  return out;
}
