/**
 * How many operands a scalar instruction takes, if all that it does is to give one value.
 * @param {number} op
 */
export function pureOperands(op: number): 0 | 1 | 2 | 3 | undefined;
/**
 * Reads up to the `end` of a block, and returns its arms.
 * @param {Cursor} cursor
 * @param {Label[]} labels from the innermost block outwards
 */
export function readCode(cursor: Cursor, labels: Label[]): Instruction[][];
/**
 * The reverse of `readCode`.
 * @param {Instruction[][]} arms
 * @param {Label[]} labels
 * @param {number[]} bytes to be added to
 */
export function writeCode(arms: Instruction[][], labels: Label[], bytes: number[]): number[];
/**
 * All the instructions of some code, those in its blocks too.
 * @param {Instruction[]} code
 * @param {Instruction[]} [found]
 */
export function everyInstruction(code: Instruction[], found?: Instruction[]): Instruction[];
/**
 * A copy of some code. Inner blocks are rewritten first.
 * @param {Instruction[]} code
 * @param {(copy: Instruction, out: Instruction[], original: Instruction) => void} emit adds what
 *   is to stand for an instruction
 * @returns {Instruction[]}
 */
export function rewrite(code: Instruction[], emit: (copy: Instruction, out: Instruction[], original: Instruction) => void): Instruction[];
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
export const UNREACHABLE: 0;
export const BLOCK: 2;
export const LOOP: 3;
export const IF: 4;
export const END: 11;
export const BR: 12;
export const BR_IF: 13;
export const BR_TABLE: 14;
export const RETURN: 15;
export const CALL: 16;
export const CALL_INDIRECT: 17;
export const DROP: 26;
export const SELECT: 27;
export const LOCAL_GET: 32;
export const LOCAL_SET: 33;
export const LOCAL_TEE: 34;
export const GLOBAL_GET: 35;
export const GLOBAL_SET: 36;
export const I32_STORE8: 58;
export const I32_CONST: 65;
export const I32_EQZ: 69;
export const I32_LT_U: 73;
export const I32_ADD: 106;
export const MEMORY_COPY: 64522;
export const MEMORY_FILL: 64523;
export const NO_RESULT: 64;
export const I32: 127;
export const V128: 123;
/** The bytes that each kind of load reads. */
export const LOAD_WIDTHS: Map<number, number>;
export function loadsLane(op: number): boolean;
export function constant(value: number): {
    op: number;
    rest: number[];
};
export type Instruction = {
    /**
     * with its prefix, if it has one, in the high byte
     */
    op: number;
    /**
     * of a function, a type, a local or a global
     */
    index?: number | undefined;
    /**
     * of a load or a store
     */
    offset?: number | undefined;
    /**
     * the immediate bytes that are passed on unread
     */
    rest?: Iterable<number> | undefined;
    /**
     * the code in a block or a loop, or the two arms of an `if`
     */
    arms?: Instruction[][] | undefined;
    /**
     * of those three
     */
    label?: object | undefined;
    /**
     * of a branch
     */
    targets?: object[] | undefined;
};
/**
 * known by its identity, so that blocks can come and go around it
 */
export type Label = object;
import type { Cursor } from './bytes.js';
