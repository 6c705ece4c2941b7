/** @param {Stream} stream */
export function messageOf({ core, block }: Stream): string;
export class Runtime {
    /** @param {string} packed the WASM file, deflated, in base64 */
    constructor(packed: string);
    /** Tells this build from another in the same worklet. */
    build: number;
    compile(): Promise<WebAssembly.Module>;
    /**
     * Opens a job in an instance of its own, which the garbage collector frees if nobody closes it.
     * @param {Job} job
     * @param {number} [format] for kt_convert
     */
    open(job: Job, format?: number): Promise<Stream>;
    /**
     * For work that opens a job and closes it again. By taking turns, any number of those need one
     * instance: a browser has room for about a hundred.
     * @template T
     * @param {() => Promise<T>} work
     */
    inTurn<T>(work: () => Promise<T>): Promise<T>;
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
