/**
 * Has the core check a job, and returns its warnings.
 * @param {Job} job
 */
export function checkInCore(job: Job): Promise<string[]>;
/**
 * @param {Job} job
 * @param {number} format a FORMAT_ number
 */
export function convertInCore(job: Job, format: number): Promise<{
    bytes: Uint8Array<ArrayBuffer>;
    warnings: string[];
}>;
/**
 * @param {Job} job
 * @returns {Promise<any>} the engine's JSON
 */
export function describeInCore(job: Job): Promise<any>;
/** @import { Job, Stream } from './core.js' */
export const runtime: RememberingRuntime;
import type { Job } from './core.js';
import { RememberingRuntime } from './memos.js';
