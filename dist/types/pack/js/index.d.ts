/**
 * @param {Plan[]} plans
 * @param {Graph[]} graphs
 * @param {{ stream?: boolean, smallest?: boolean, sliced?: boolean }} options
 * @returns {Promise<Player>}
 */
export function generateJs(plans: Plan[], graphs: Graph[], { stream, smallest, sliced }: {
    stream?: boolean;
    smallest?: boolean;
    sliced?: boolean;
}): Promise<Player>;
import type { Plan } from '../plan.js';
import type { Graph } from './graph.js';
import type { Player } from '../breakdown.js';
