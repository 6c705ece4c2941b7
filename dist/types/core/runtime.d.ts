/** @param {Stream} stream */
export function messageOf({ core, block }: Stream): string;
export class Runtime {
    /** @param {string} packed the WASM file, deflated, in base64 */
    constructor(packed: string);
    /**
     * For work that opens a job and closes it again. By taking turns, any number of those need one
     * instance: a browser has room for about a hundred.
     */
    inTurn: <T>(work: () => T | Promise<T>) => Promise<T>;
    /** Tells this build from another in the same worklet. */
    build: number;
    compile(): Promise<WebAssembly.Module>;
    /**
     * Opens a job in an instance of its own, which the garbage collector frees if nobody closes it.
     * @param {Job} job
     * @param {number} [format] for kt_convert
     */
    open(job: Job, format?: number): Promise<Stream>;
    /** The job, with whatever this runtime has learnt that lets it open sooner. @param {Job} job */
    withMemos(job: Job): Job;
    /**
     * Has a job open just while `look` runs.
     * @template T
     * @param {Job} job
     * @param {(stream: Stream) => T} look
     * @param {number} [format]
     */
    inspect<T>(job: Job, look: (stream: Stream) => T, format?: number): Promise<T>;
    /** @param {Stream} stream */
    close(stream: Stream): void;
    #private;
}
import type { Stream } from './core.js';
import type { Job } from './core.js';
