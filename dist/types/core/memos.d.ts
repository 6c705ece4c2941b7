export class RememberingRuntime extends Runtime {
    /** @param {Job} job */
    withMemos(job: Job): Job;
    #private;
}
import { Runtime } from './runtime.js';
import type { Job } from './core.js';
