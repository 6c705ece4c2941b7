/**
 * @param {Job} job
 * @returns {Promise<any>} the engine's JSON
 */
export function describeInCore(job: Job): Promise<any>;
/** @import { Job, Stream } from './core.js' */
export const runtime: RememberingRuntime;
export function checkInCore(job: Job): Promise<string[]>;
export function convertInCore(job: Job, format: number): Promise<{
    bytes: Uint8Array<ArrayBuffer>;
    warnings: string[];
}>;
import type { Job } from './core.js';
import { RememberingRuntime } from './memos.js';
