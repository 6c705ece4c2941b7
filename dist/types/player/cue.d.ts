/**
 * @param {Pick<Library<unknown>, 'runtime' | 'jobFor'>} library
 * @param {unknown} source
 * @param {PlayOptions} options
 * @param {number} contextRate
 * @param {Sounds} [known] the names that the source can be
 * @returns {Promise<Cue>}
 */
export function makeCue({ runtime, jobFor }: Pick<Library<unknown>, "runtime" | "jobFor">, source: unknown, options: PlayOptions, contextRate: number, known?: Sounds): Promise<Cue>;
export function carryOver(frame: number, from: Cue, to: Cue): number;
export function rowsBetween(from: number, to: number, cue: Cue): Generator<[number, Omit<Row, "time">]>;
/**
 * @import { Job } from '../core/core.js'
 * @import { Runtime } from '../core/runtime.js'
 * @import { Options } from '../core/options.js'
 * @import { Command, Order } from './deck.js'
 * @import { Row } from './events.js'
 */
/** Its frames are at the song's own rate. @typedef {NonNullable<Job['timeline']>} Timeline */
/** The effects that travel with a song, by name. @typedef {Record<string, object>} Sounds */
/**
 * What an entry point gives its player.
 * @template Controls
 * @typedef {object} Library
 * @property {Runtime} runtime
 * @property {(source: any, options: Options, sounds?: Sounds) =>
 *   Promise<Job & { sounds?: Sounds }>} jobFor `sounds` are those of the music
 * @property {(send: (...command: Command) => unknown, job: Job, options: Options) => Controls} controlsFor
 */
/**
 * @typedef {object} Fade
 * @property {number} [fade] the seconds that it takes to come in or go out
 */
/**
 * @typedef {object} Placing
 * @property {boolean} [loop] loop for ever
 * @property {number} [when] the context's time to start at
 * @property {number} [from] seconds into the piece; by default, the start of the range
 * @property {number} [volume] of this piece alone
 * @property {number} [pan] from -1, which is left, to 1
 * @property {number} [pitch] the speed, from 0.25 to 4: at 2 it is an octave higher and half as long
 * @property {number} [randomness] 0 to 1: by this share the pitch may be higher or lower at each play
 */
/** @typedef {Options & Placing & Fade} PlayOptions */
/**
 * Lengths are in frames, each of which takes one of the context's.
 * @typedef {object} Cue
 * @property {Omit<Order, 'id'> & { job: Job, from: number }} order
 * @property {PlayOptions} options
 * @property {Timeline} [timeline]
 * @property {Sounds} [sounds]
 * @property {number} rate frames for each second of the piece: the context's rate, over the pitch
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
 * Its frames are at the song's own rate.
 */
export type Timeline = NonNullable<Job["timeline"]>;
/**
 * The effects that travel with a song, by name.
 */
export type Sounds = Record<string, object>;
/**
 * What an entry point gives its player.
 */
export type Library<Controls> = {
    runtime: Runtime;
    /**
     * `sounds` are those of the music
     */
    jobFor: (source: any, options: Options, sounds?: Sounds) => Promise<Job & {
        sounds?: Sounds;
    }>;
    controlsFor: (send: (...command: Command) => unknown, job: Job, options: Options) => Controls;
};
export type Fade = {
    /**
     * the seconds that it takes to come in or go out
     */
    fade?: number | undefined;
};
export type Placing = {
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
     * of this piece alone
     */
    volume?: number | undefined;
    /**
     * from -1, which is left, to 1
     */
    pan?: number | undefined;
    /**
     * the speed, from 0.25 to 4: at 2 it is an octave higher and half as long
     */
    pitch?: number | undefined;
    /**
     * 0 to 1: by this share the pitch may be higher or lower at each play
     */
    randomness?: number | undefined;
};
export type PlayOptions = Options & Placing & Fade;
/**
 * Lengths are in frames, each of which takes one of the context's.
 */
export type Cue = {
    order: Omit<Order, "id"> & {
        job: Job;
        from: number;
    };
    options: PlayOptions;
    timeline?: {
        rows: number;
        beatRows: number;
        stepAt(row: number): number;
        stepStart(step: number): number;
        frameAt(row: number): number;
        rowAt(frame: number): number;
    } | undefined;
    sounds?: Sounds | undefined;
    /**
     * frames for each second of the piece: the context's rate, over the pitch
     */
    rate: number;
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
import type { Row } from './events.js';
import type { Job } from '../core/core.js';
import type { Runtime } from '../core/runtime.js';
import type { Options } from '../core/options.js';
import type { Command } from './deck.js';
import type { Order } from './deck.js';
