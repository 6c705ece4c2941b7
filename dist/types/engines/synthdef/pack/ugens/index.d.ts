/**
 * @import { Value } from '../graph.js'
 * @import { UnitRecord } from '../patch.js'
 * @import { Voice, Wire } from '../voice.js'
 *
 * @typedef {UnitRecord & { wires: Wire[] }} Unit
 *
 * @typedef {object} Recipe
 * @property {string} [inputs] their names. Those after a bar are read once in each block, and
 *   `action` is the done action
 * @property {string} [start] sets state and constants. If it sets `first`, that is the initial
 *   sample; otherwise one tick gives it
 * @property {string} run its last statement is the output. It may set `done`, and either formula
 *   `end`: the frame at which a done action would end the voice
 * @property {boolean} [peeks] the tick for the initial sample leaves the state as it was
 * @property {number} [channels] how often the formula is used, if not once for each output
 * @property {Wire[]} [wires] in place of its own inputs
 * @property {Record<string, Value>} [values] for the formulas
 * @property {[name: string, source: string]} [helper] a function in JavaScript
 *
 * @typedef {Record<string, Recipe | ((unit: Unit, voice: Voice) => Recipe | Wire[])>} Family
 */
/** Parameters, and a formula with no state. @type {Record<string, string[]>} */
export const FORMULAS: Record<string, string[]>;
/** @type {Family} */
export const UGENS: Family;
export type Unit = UnitRecord & {
    wires: Wire[];
};
export type Recipe = {
    /**
     * their names. Those after a bar are read once in each block, and
     * `action` is the done action
     */
    inputs?: string | undefined;
    /**
     * sets state and constants. If it sets `first`, that is the initial
     * sample; otherwise one tick gives it
     */
    start?: string | undefined;
    /**
     * its last statement is the output. It may set `done`, and either formula
     * `end`: the frame at which a done action would end the voice
     */
    run: string;
    /**
     * the tick for the initial sample leaves the state as it was
     */
    peeks?: boolean | undefined;
    /**
     * how often the formula is used, if not once for each output
     */
    channels?: number | undefined;
    /**
     * in place of its own inputs
     */
    wires?: Wire[] | undefined;
    /**
     * for the formulas
     */
    values?: Record<string, Value> | undefined;
    /**
     * a function in JavaScript
     */
    helper?: [name: string, source: string] | undefined;
};
export type Family = Record<string, Recipe | ((unit: Unit, voice: Voice) => Recipe | Wire[])>;
import type { UnitRecord } from '../patch.js';
import type { Wire } from '../voice.js';
import type { Value } from '../graph.js';
import type { Voice } from '../voice.js';
