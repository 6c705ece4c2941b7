/**
 * @param {Uint8Array} bytes
 * @returns {Promise<{ version: number, defs: Def[] }>}
 */
export function readDefs(bytes: Uint8Array): Promise<{
    version: number;
    defs: Def[];
}>;
/**
 * @template {{ name: string }} T
 * @param {T[]} list
 * @param {unknown} name
 * @param {string} owner
 * @param {string} thing
 */
export function findNamed<T extends {
    name: string;
}>(list: T[], name: unknown, owner: string, thing: string): T;
/**
 * @param {unknown} set values of controls by name
 * @param {string} place
 * @param {ErrorCode} code
 * @returns {[string, number[]][]}
 */
export function checkControlValues(set: unknown, place: string, code: ErrorCode): [string, number[]][];
/**
 * A file with several defs stands for itself, whole, and each of its pieces is a file of one def.
 * @param {Uint8Array} bytes
 * @returns {Promise<import('../engine.js').Found>}
 */
export function splitDefs(bytes: Uint8Array): Promise<import("../engine.js").Found>;
export function namedValues({ controls }: Def, values: number[]): Record<string, number | number[]>;
/**
 * an array has several slots
 */
export type Control = {
    name: string;
    slot: number;
    length: number;
};
export type Variant = {
    name: string;
    values: number[];
};
export type Def = {
    name: string;
    defaults: number[];
    controls: Control[];
    variants: Variant[];
    units: string[];
    end: number;
};
import type { ErrorCode } from '../../base/error.js';
