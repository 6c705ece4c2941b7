/** @param {Reader} reader */
export function checkRenderLength({ frames, rate }: Reader): void;
/**
 * Reads to the end and closes the reader.
 * @param {Reader} reader
 * @param {Partial<Job>} [job]
 * @returns {Audio}
 */
export function readAll(reader: Reader, { longest }?: Partial<Job>): Audio;
/**
 * @import { Job, Stream } from './core.js'
 * @import { Runtime } from './runtime.js'
 */
/**
 * @typedef {object} Audio
 * @property {number} rate frames a second
 * @property {Float32Array<ArrayBuffer>[]} channels one or two
 * @property {string[]} warnings
 */
export class Reader {
    /**
     * @param {Runtime} runtime
     * @param {Stream} stream
     * @param {number} [seconds]
     */
    constructor(runtime: Runtime, stream: Stream, seconds?: number);
    /** Frames a second. */
    rate: number;
    /** 1 or 2. */
    channels: number;
    /** The length; Infinity if it has none, or none that is known in advance. */
    frames: number;
    /** The next frame to be read. */
    position: number;
    /**
     * Fills the arrays. A mono piece fills them all alike; a lone array gets a stereo piece's left.
     * @param {Float32Array[]} channels
     * @returns {number} the frames written: fewer than fit only at the end, and then 0
     */
    read(channels: Float32Array[]): number;
    /** Moves to a frame, with the notes and echoes that sound there. @param {number} frame */
    seek(frame: number): void;
    get closed(): boolean;
    /** Ends the stream and lets the next one use its memory. Without this it is garbage-collected. */
    close(): void;
    #private;
}
export type Audio = {
    /**
     * frames a second
     */
    rate: number;
    /**
     * one or two
     */
    channels: Float32Array<ArrayBuffer>[];
    warnings: string[];
};
import type { Job } from './core.js';
import type { Runtime } from './runtime.js';
import type { Stream } from './core.js';
