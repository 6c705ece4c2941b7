export class Tracer {
    /** @param {Module} module */
    constructor(module: Module);
    module: Module;
    /** The end of the marks. A packed file leaves room for them, so that its addresses are the same. */
    free: number;
    /**
     * Plays each piece as the packed file will.
     * @param {import('./player.js').Layout} layout
     * @param {AbortSignal} [signal]
     * @returns {Promise<Coverage>}
     */
    trace({ segment, workspace, pieces }: import("./player.js").Layout, signal?: AbortSignal): Promise<Coverage>;
    #private;
}
export type Coverage = {
    /**
     * a function, or a way of
     * a branch: 0 is a condition that holds and 1 one that does not; a br_table has one for each target
     */
    reached: (place: Func | Instruction, way?: number) => boolean;
    /**
     * a byte of the module's data
     */
    read: (address: number) => boolean;
};
import type { Module } from './module.js';
import type { Func } from './module.js';
import type { Instruction } from './instructions.js';
