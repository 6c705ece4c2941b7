/**
 * The source of a function `(audioContext, index = 0) => Promise<AudioBuffer>`, in ASCII.
 * @param {Plan[]} plans
 * @param {AbortSignal} [signal]
 */
export function generateWasm(plans: Plan[], signal?: AbortSignal): Promise<string>;
/**
 * a piece as kt_pack_play takes it
 */
export type Image = {
    data: Uint8Array;
    memoryBytes: number;
};
import type { Plan } from '../plan.js';
