/**
 * For any piece whose job the core turns into a log.
 * @param {unknown} _
 * @param {Playing} playing
 * @returns {Promise<Use & { features: Set<Feature> }>}
 */
export function logUse(_: unknown, { options: { loops }, job, rate, frames }: Playing): Promise<Use & {
    features: Set<Feature>;
}>;
export type Log = ReturnType<typeof readLog>;
import type { Playing } from '../../generator.js';
import type { Use } from '../../generator.js';
import type { Feature } from './writes.js';
/** The layout is that of wasm/opl2/ready.c. @param {Uint8Array} bytes */
declare function readLog(bytes: Uint8Array): {
    ticks: number;
    loopTick: number;
    loopWrite: number;
    tickRate: number;
    volume: number;
    writes: Write[];
};
import type { Write } from './writes.js';
export {};
