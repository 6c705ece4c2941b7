/**
 * @param {Uint8Array} bytes with no imports, and no global in use but the stack pointer
 * @returns {Module}
 */
export function readModule(bytes: Uint8Array): Module;
/**
 * The entry is exported as `p` and the memory as `m`.
 * @param {Module} module
 * @param {number} pages of memory at the start
 */
export function writeModule({ types, functions, table, entry, stackTop, segments }: Module, pages: number): Uint8Array<ArrayBuffer>;
/**
 * @import { Instruction, Label } from './instructions.js'
 *
 * @typedef {object} Func
 * @property {number} type
 * @property {number[]} locals the type of each, after the parameters
 * @property {Label} label
 * @property {Instruction[]} code
 *
 * @typedef {{ address: number, bytes: Uint8Array }} Segment
 *
 * @typedef {object} Module
 * @property {{ parameters: Uint8Array, results: Uint8Array }[]} types
 * @property {(Func | undefined)[]} functions with gaps where some have been removed
 * @property {number[]} table the function at each pointer, from 1
 * @property {number} entry the function kt_pack_play
 * @property {number} stackTop the free memory starts here
 * @property {Segment[]} segments
 */
export const PAGE_BYTES: 65536;
export type Func = {
    type: number;
    /**
     * the type of each, after the parameters
     */
    locals: number[];
    label: Label;
    code: Instruction[];
};
export type Segment = {
    address: number;
    bytes: Uint8Array;
};
export type Module = {
    types: {
        parameters: Uint8Array;
        results: Uint8Array;
    }[];
    /**
     * with gaps where some have been removed
     */
    functions: (Func | undefined)[];
    /**
     * the function at each pointer, from 1
     */
    table: number[];
    /**
     * the function kt_pack_play
     */
    entry: number;
    /**
     * the free memory starts here
     */
    stackTop: number;
    segments: Segment[];
};
import type { Label } from './instructions.js';
import type { Instruction } from './instructions.js';
