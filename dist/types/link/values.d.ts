/** What came so many places before, or 0. @type {(history: number[], places: number) => number} */
export const back: (history: number[], places: number) => number;
/** Guesses that what followed the last time that things looked like this follows again. */
export class Repeats {
    /** @type {number[]} */
    history: number[];
    get guess(): number;
    /**
     * @param {number} value
     * @param {number} key how things look after it
     */
    add(value: number, key: number): void;
    #private;
}
export class Values {
    /** @param {Model} model */
    constructor(model: Model);
    /** @param {Uint8Array} [given] */
    bytes(given?: Uint8Array): Uint8Array<ArrayBuffer>;
    /**
     * @param {any} given
     * @param {number} path stands for the keys that lead to it
     * @param {number} name stands for the last of them
     * @param {number} index its place in a list
     * @returns {any}
     */
    value(given: any, path: number, name?: number, index?: number, depth?: number): any;
    #private;
}
import type { Model } from './model.js';
