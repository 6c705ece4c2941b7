export class Sequences {
    /** @param {Model} model */
    constructor(model: Model);
    /** @param {number[]} [given] */
    next(given?: number[]): {
        steps: number[];
        highest: number;
    };
    #private;
}
/** With the patterns of version 1. */
export class Tracks {
    /** @param {Model} model */
    constructor(model: Model);
    /**
     * @param {number[]} [sequence]
     * @param {number[][]} [patterns]
     * @returns {[number[], number[][]]}
     */
    next(sequence?: number[], patterns?: number[][]): [number[], number[][]];
    #private;
}
import type { Model } from './model.js';
