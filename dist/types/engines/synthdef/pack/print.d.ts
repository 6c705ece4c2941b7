export function rounded(value: number, share: number): number;
/**
 * @param {Graph} graph
 * @param {Value[]} results
 * @param {number} tolerance the share by which a number may be off
 */
export function print({ precise }: Graph, results: Value[], tolerance: number): {
    setup: string;
    step: string;
    texts: string[];
};
/**
 * a statement's place, and how often it runs
 */
export type Moment = {
    place: number;
    rate: number;
};
import type { Graph } from './graph.js';
import type { Value } from './graph.js';
