/**
 * @import { Job, Stream } from '../core/core.js'
 * @import { Audio } from '../core/reader.js'
 * @import { Source } from './load.js'
 * @import { Options } from '../core/options.js'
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
 * The tracks of a song that have steps, each with its number from 0.
 * @param {import('../engines/engine.js').Piece} piece
 */
export function stemsOf(piece: import("../engines/engine.js").Piece): {
    track: number;
    name: string;
}[];
/**
 * Renders a whole piece. With `stems`, each track of a song comes alone too; they add up to the mix.
 * @param {Source} source a piece, or anything that `load` takes
 * @param {Options} [options]
 * @returns {Promise<Audio & { stems?: (Audio & { track: number, name: string })[] }>}
 */
export function render(source: Source, options?: Options): Promise<Audio & {
    stems?: (Audio & {
        track: number;
        name: string;
    })[];
}>;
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
    start(controls?: Record<string, number>): import("../core/controls.js").Voice;
    #private;
}
import type { Source } from './load.js';
import type { Options } from '../core/options.js';
import type { Job } from '../core/core.js';
import type { Audio } from '../core/reader.js';
import { Reader } from '../core/reader.js';
import type { Stream } from '../core/core.js';
