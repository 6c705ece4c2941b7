/** What kt_convert wrote. @param {Stream} stream */
export function outputOf(stream: Stream): Uint8Array<ArrayBuffer>;
export class RememberingRuntime extends Runtime {
    /** What the trials have found, for the runtime of another thread to `learn`. */
    get memos(): [number, number][];
    /** @param {[number, number][]} memos keys and values */
    learn(memos: [number, number][]): void;
    /**
     * @param {Job} job
     * @param {number} [format]
     */
    open(job: Job, format?: number): Promise<Stream>;
    /** A song must have been opened just before. @param {Job} job */
    ready(job: Job): Promise<Job>;
    #private;
}
import type { Stream } from './core.js';
import { Runtime } from './runtime.js';
import type { Job } from './core.js';
