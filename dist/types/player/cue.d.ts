/**
 * @param {Pick<Library<unknown>, 'runtime' | 'jobFor'>} library
 * @param {unknown} source
 * @param {PlayOptions} options
 * @param {number} rate
 * @returns {Promise<Cue>}
 */
export function makeCue({ runtime, jobFor }: Pick<Library<unknown>, "runtime" | "jobFor">, source: unknown, options: PlayOptions, rate: number): Promise<Cue>;
export function carryOver(frame: number, from: Cue, to: Cue): number;
/**
 * @import { Job } from '../core/core.js'
 * @import { Runtime } from '../core/runtime.js'
 * @import { Options } from '../options.js'
 * @import { Command, Order } from './deck.js'
 */
/**
 * What an entry point gives its player.
 * @template Controls
 * @typedef {object} Library
 * @property {Runtime} runtime
 * @property {(source: any, options: Options) => Job | Promise<Job>} jobFor
 * @property {(send: (...command: Command) => unknown, job: Job, options: Options) => Controls} controlsFor
 */
/**
 * @typedef {object} Timing
 * @property {boolean} [loop] loop for ever
 * @property {number} [when] the context's time to start at
 * @property {number} [from] seconds into the piece; by default, the start of the range
 * @property {number} [volume] of this sound alone
 */
/** @typedef {Options & Timing} PlayOptions */
/**
 * Lengths are in the context's frames.
 * @typedef {object} Cue
 * @property {Omit<Order, 'id'> & { job: Job, from: number }} order
 * @property {PlayOptions} options
 * @property {number} frames of one pass, tail included
 * @property {number} start where a stop goes back to
 * @property {number} loopStart
 * @property {number} loopFrames
 * @property {number} loops
 */
/** @type {(seconds: unknown, name: string, rate: number) => number} */
export const framesIn: (seconds: unknown, name: string, rate: number) => number;
export function checkVolume(volume: unknown): number;
/** Where a frame of the stream is in the piece. @type {(frame: number, cue: Cue) => number} */
export const wrapFrame: (frame: number, cue: Cue) => number;
/**
 * What an entry point gives its player.
 */
export type Library<Controls> = {
    runtime: Runtime;
    jobFor: (source: any, options: Options) => Job | Promise<Job>;
    controlsFor: (send: (...command: Command) => unknown, job: Job, options: Options) => Controls;
};
export type Timing = {
    /**
     * loop for ever
     */
    loop?: boolean | undefined;
    /**
     * the context's time to start at
     */
    when?: number | undefined;
    /**
     * seconds into the piece; by default, the start of the range
     */
    from?: number | undefined;
    /**
     * of this sound alone
     */
    volume?: number | undefined;
};
export type PlayOptions = Options & Timing;
/**
 * Lengths are in the context's frames.
 */
export type Cue = {
    order: Omit<Order, "id"> & {
        job: Job;
        from: number;
    };
    options: PlayOptions;
    /**
     * of one pass, tail included
     */
    frames: number;
    /**
     * where a stop goes back to
     */
    start: number;
    loopStart: number;
    loopFrames: number;
    loops: number;
};
import type { Runtime } from '../core/runtime.js';
import type { Options } from '../options.js';
import type { Job } from '../core/core.js';
import type { Command } from './deck.js';
import type { Order } from './deck.js';
