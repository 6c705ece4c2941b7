/**
 * All that kt_open needs for a piece. It can be posted to another thread.
 * @typedef {object} Job
 * @property {number} kind a KIND_ number
 * @property {Uint8Array} data
 * @property {number[]} settings pairs of a SET_ number and its value
 * @property {number} [size] of the block, if known
 * @property {Float32Array[]} [input] two channels, for kt_feed
 * @property {Record<string, number>} [controls] the slot of each control that can be sent
 * @property {number} [rowFrames] of a song
 * @property {{ rows: number, beatRows: number, stepAt(row: number): number, stepStart(step: number): number,
 *   frameAt(row: number): number, rowAt(frame: number): number }} [timeline] of a song whose rows may
 *   be uneven; a copy that is posted loses its methods
 * @property {number} [tracks] of a song
 * @property {number} [randomness] 0 to 1: the share by which a player varies its pitch at each play
 * @property {string[]} [warnings] about playing the piece with these options
 * @property {number} [longest] the seconds at which a render stops, if the length is not known
 */
/**
 * @typedef {{ memory: WebAssembly.Memory, __heap_base: WebAssembly.Global }
 *   & Record<`kt_${string}`, (...numbers: number[]) => number>} Exports
 */
/** Frames that one call of kt_read can give. */
export const READ_FRAMES: 4096;
/** The frames that a packed player gives at a time: see wasm/pack/player.h. */
export const BLOCK_FRAMES: 1024;
export class Core {
    /** @param {WebAssembly.Instance} instance */
    constructor(instance: WebAssembly.Instance);
    abi: Exports;
    bytes: Uint8Array<ArrayBuffer>;
    floats: Float32Array<ArrayBuffer>;
    /** Where kt_read puts the left channel, and the right one after it. */
    scratch: number;
    /** @param {number} address */
    free(address: number): void;
    /**
     * Runs kt_open, or kt_convert if there is a format, in as much memory as that asks for.
     * @param {Job} job
     * @param {number} [format]
     * @param {(job: Job, failed: Stream) => Job} [again] the job for the next try
     * @returns {Stream} with a size of 0 if the piece was refused
     */
    open(job: Job, format?: number, again?: (job: Job, failed: Stream) => Job): Stream;
    /**
     * For an audio thread: all the work is left to `prepare`.
     * @param {Job} job with its size, and with SET_GRADUAL
     */
    openGradually(job: Job): Stream;
    #private;
}
/** The ABI's functions, for one block. */
export class Stream {
    /**
     * @param {Core} core
     * @param {number} address of its allocation
     * @param {number} block
     * @param {(() => unknown)[]} steps to be taken before the core knows of it
     */
    constructor(core: Core, address: number, block: number, steps: (() => unknown)[]);
    core: Core;
    block: number;
    steps: (() => unknown)[];
    /** What kt_open or kt_convert returned. */
    size: number;
    /** Leaves the frames at core.scratch. @param {number} frames up to READ_FRAMES */
    read(frames: number): number;
    /** @param {number} frame */
    seek(frame: number): void;
    prepare(): number;
    send(command: number, target: number, value: number): number;
    /** @param {number} property */
    get(property: number, index?: number): number;
    close(): void;
    #private;
}
/**
 * All that kt_open needs for a piece. It can be posted to another thread.
 */
export type Job = {
    /**
     * a KIND_ number
     */
    kind: number;
    data: Uint8Array;
    /**
     * pairs of a SET_ number and its value
     */
    settings: number[];
    /**
     * of the block, if known
     */
    size?: number | undefined;
    /**
     * two channels, for kt_feed
     */
    input?: Float32Array<ArrayBufferLike>[] | undefined;
    /**
     * the slot of each control that can be sent
     */
    controls?: Record<string, number> | undefined;
    /**
     * of a song
     */
    rowFrames?: number | undefined;
    /**
     * of a song whose rows may
     * be uneven; a copy that is posted loses its methods
     */
    timeline?: {
        rows: number;
        beatRows: number;
        stepAt(row: number): number;
        stepStart(step: number): number;
        frameAt(row: number): number;
        rowAt(frame: number): number;
    } | undefined;
    /**
     * of a song
     */
    tracks?: number | undefined;
    /**
     * 0 to 1: the share by which a player varies its pitch at each play
     */
    randomness?: number | undefined;
    /**
     * about playing the piece with these options
     */
    warnings?: string[] | undefined;
    /**
     * the seconds at which a render stops, if the length is not known
     */
    longest?: number | undefined;
};
export type Exports = {
    memory: WebAssembly.Memory;
    __heap_base: WebAssembly.Global;
} & Record<`kt_${string}`, (...numbers: number[]) => number>;
