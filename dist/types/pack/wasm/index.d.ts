/**
 * @param {Plan[]} plans
 * @param {{ signal?: AbortSignal, stream?: boolean }} options
 * @returns {Promise<import('../breakdown.js').Player>}
 */
export function generateWasm(plans: Plan[], { signal, stream }: {
    signal?: AbortSignal;
    stream?: boolean;
}): Promise<import("../breakdown.js").Player>;
import type { Plan } from '../plan.js';
