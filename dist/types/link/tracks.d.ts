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
