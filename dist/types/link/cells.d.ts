export class Cells {
    /**
     * @param {Model} model
     * @param {Values} values
     * @param {number} rows of a pattern
     */
    constructor(model: Model, values: Values, rows: number);
    /**
     * @param {number[]} [sequence]
     * @param {Pattern[]} [patterns]
     * @returns {[number[], unknown[][]]} patterns that are yet to be put in normal form
     */
    next(sequence?: number[], patterns?: Pattern[]): [number[], unknown[][]];
    #private;
}
/**
 * a cell as numbers: its note, its set of fields, and a choice for each
 */
export type Coded = number[];
/**
 * the cells in the column before, in the pattern before, and last before it in this column
 */
export type Around = {
    row: number;
    column: number;
    left: Coded;
    above: Coded;
    previous: Coded;
};
import type { Pattern } from '../song/score.js';
import type { Model } from './model.js';
import type { Values } from './values.js';
