/**
 * @import { Core, Job, Stream } from '../core/core.js'
 * @typedef {[command: number, target: number, value: number]} Command
 */
/**
 * A message to the deck. One with a job opens a sound; the others are for the sound with that id,
 * or for all music if the id is MUSIC.
 * @typedef {object} Order
 * @property {number} id below 0 for music
 * @property {Job} [job]
 * @property {number} [at] the context's frame at which it starts, or as soon after as it is ready
 * @property {number} [from] its own frame to start from
 * @property {number} [since] the reading of the music clock at which `from` held: it catches up
 * @property {number} [until] its own frame to stop at
 * @property {number} [volume]
 * @property {number} [meters] how many tracks to report the peaks of
 * @property {Command[]} [commands]
 * @property {boolean} [paused]
 * @property {boolean} [stops]
 */
/**
 * A message from the deck: where music is, or, with no frame, that a sound has ended.
 * @typedef {{ id: number, frame?: number, clock?: number, peaks?: number[] }} Report
 *
 * @typedef {Order & { stream: Stream, level: number, started?: boolean }} Sound
 */
export const MUSIC: 0;
export class Deck {
    /**
     * @param {Core} core
     * @param {(report: Report) => void} report
     * @param {boolean} isOffline there is no deadline, so sounds are prepared at once
     */
    constructor(core: Core, report: (report: Report) => void, isOffline: boolean);
    /** @param {Order} order */
    take(order: Order): void;
    /** Frees everything at once. */
    clear(): void;
    /**
     * Adds the next frames to the two channels.
     * @param {Float32Array[]} channels of up to READ_FRAMES
     * @param {number} now the context's frame
     */
    mix(channels: Float32Array[], now: number): void;
    #private;
}
export type Command = [command: number, target: number, value: number];
/**
 * A message to the deck. One with a job opens a sound; the others are for the sound with that id,
 * or for all music if the id is MUSIC.
 */
export type Order = {
    /**
     * below 0 for music
     */
    id: number;
    job?: Job | undefined;
    /**
     * the context's frame at which it starts, or as soon after as it is ready
     */
    at?: number | undefined;
    /**
     * its own frame to start from
     */
    from?: number | undefined;
    /**
     * the reading of the music clock at which `from` held: it catches up
     */
    since?: number | undefined;
    /**
     * its own frame to stop at
     */
    until?: number | undefined;
    volume?: number | undefined;
    /**
     * how many tracks to report the peaks of
     */
    meters?: number | undefined;
    commands?: Command[] | undefined;
    paused?: boolean | undefined;
    stops?: boolean | undefined;
};
/**
 * A message from the deck: where music is, or, with no frame, that a sound has ended.
 */
export type Report = {
    id: number;
    frame?: number;
    clock?: number;
    peaks?: number[];
};
/**
 * A message from the deck: where music is, or, with no frame, that a sound has ended.
 */
export type Sound = Order & {
    stream: Stream;
    level: number;
    started?: boolean;
};
import type { Core } from '../core/core.js';
import type { Job } from '../core/core.js';
import type { Stream } from '../core/core.js';
