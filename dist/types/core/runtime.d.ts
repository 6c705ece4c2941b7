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
     * @param {(job: Job, failed: Stream) => Job} [again] as for the core's `open`
     */
    open(job: Job, format?: number, again?: (job: Job, failed: Stream) => Job): Promise<Stream>;
    /**
     * A job that gives the same sound, with nothing slow left to do when it opens.
     * @param {Job} job
     * @returns {Job | Promise<Job>}
     */
    ready(job: Job): Job | Promise<Job>;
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
