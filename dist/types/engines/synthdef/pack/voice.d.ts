/**
 * @import { Term } from '../../../base/code.js'
 * @import { Tools } from '../../generator.js'
 * @import { Node, Value } from './graph.js'
 * @import { Patch } from './patch.js'
 *
 * @typedef {object} Wire an output of a unit
 * @property {Value} first its initial sample
 * @property {Value} now
 * @property {Value} [done] its unit's flag
 * @property {Value} [closesAt] of a note's gate: the frame from which it is 0
 * @property {import('./ugens/index.js').Unit} [unit]
 */
export class Voice {
    /**
     * @param {Patch} patch
     * @param {Pick<Tools, 'share' | 'moves' | 'isSmallest'>} tools
     */
    constructor(patch: Patch, tools: Pick<Tools, "share" | "moves" | "isSmallest">);
    graph: Graph;
    frame: Node;
    /** The frame on which the block starts. */
    blockFrame: Node;
    /** What has been written to each audio bus. @type {Map<Value, Value>} */
    buses: Map<Value, Value>;
    /** The audio buses that units read. @type {number[]} */
    busesRead: number[];
    /** The lines from LocalOut to LocalIn. @type {Record<string, Node>} */
    loops: Record<string, Node>;
    /** The frame at which it ends itself, if that is known from the start. @type {Value} */
    end: Value;
    /** Whether it ends after this block, for any other reason. @type {Value} */
    stops: Value;
    /** The number of the block's first random number, and of the next that a unit may take. */
    drawn: Node;
    /** @type {Value} */
    nextDraw: Value;
    /** The same while the units start. @type {Value} */
    nextFirstDraw: Value;
    /** How many units count their random numbers by themselves. */
    streams: number;
    patch: {
        units: import("./patch.js").UnitRecord[];
        controls: number[];
        buffers: Map<number, import("../buffers.js").StoredBuffer>;
        slotOf: (control?: string) => number;
    };
    tools: Pick<Tools, "share" | "moves" | "isSmallest">;
    /** By slot. @type {Wire[]} */
    controls: Wire[];
    /** @type {Map<Value, { frames: number, channels: number, rate: number, bytes?: Uint8Array }>} */
    buffers: Map<Value, {
        frames: number;
        channels: number;
        rate: number;
        bytes?: Uint8Array;
    }>;
    /** The functions that any formula can call. @type {Record<string, (...args: Value[]) => Value>} */
    functions: Record<string, (...args: Value[]) => Value>;
    value(source: string, values: Record<string, Value>): Value;
    wireOf(term: Term): Wire;
    previous(value: Value, first: Value): Value;
    /**
     * A value of each block, as a line from the one before.
     * @param {Value} value
     * @param {Value | undefined} first without it, the first block is level, which takes less code
     * @param {number} lead 1 if it is a frame ahead, and else 0
     * @returns {Value}
     */
    ramp(value: Value, first: Value | undefined, lead: number): Value;
    /** Adds the def's units to the graph. */
    compile(): this;
    #private;
}
/**
 * an output of a unit
 */
export type Wire = {
    /**
     * its initial sample
     */
    first: Value;
    now: Value;
    /**
     * its unit's flag
     */
    done?: Value | undefined;
    /**
     * of a note's gate: the frame from which it is 0
     */
    closesAt?: Value | undefined;
    unit?: import("./ugens/index.js").Unit | undefined;
};
import { Graph } from './graph.js';
import type { Node } from './graph.js';
import type { Value } from './graph.js';
import type { Tools } from '../../generator.js';
import type { Term } from '../../../base/code.js';
import type { Patch } from './patch.js';
