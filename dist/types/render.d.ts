/**
 * @import { Job, Stream } from './core/core.js'
 * @import { Source } from './load.js'
 * @import { Options } from './options.js'
 */
/**
 * @param {Source} source
 * @param {Options} options
 * @returns {Promise<Job>}
 */
export function jobFor(source: Source, options: Options): Promise<Job>;
/**
 * Opens a piece to be read a block at a time. The first frames are ready when this resolves.
 * @param {Source} source a piece, or anything that `load` takes
 * @param {Options} [options]
 */
export function stream(source: Source, options?: Options): Promise<LiveReader>;
/**
 * Renders a whole piece.
 * @param {Source} source a piece, or anything that `load` takes
 * @param {Options} [options]
 */
export function render(source: Source, options?: Options): Promise<import("./reader.js").Audio>;
/** A reader that can also steer what it plays. */
export class LiveReader extends Reader {
    /**
     * @param {Stream} stream
     * @param {Job} job
     * @param {Options} options
     */
    constructor(stream: Stream, job: Job, options: Options);
    /** Changes controls of a SynthDef while it sounds. @param {Record<string, number>} controls */
    set(controls: Record<string, number>): void;
    /** Releases a SynthDef's gate, or a note that is held for ever. */
    release(): void;
    /** Starts one more voice of a SynthDef. @param {Record<string, number>} [controls] */
    start(controls?: Record<string, number>): import("./voice.js").Voice;
    #private;
}
import type { Source } from './load.js';
import type { Options } from './options.js';
import type { Job } from './core/core.js';
import { Reader } from './reader.js';
import type { Stream } from './core/core.js';
