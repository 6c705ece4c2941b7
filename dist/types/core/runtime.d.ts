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
    /** @param {Stream} stream */
    close(stream: Stream): void;
    #private;
}
import type { Stream } from './core.js';
import type { Job } from './core.js';
