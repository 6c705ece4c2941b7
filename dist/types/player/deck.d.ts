/**
 * @import { Core, Job, Stream } from '../core/core.js'
 * @typedef {[command: number, target: number, value: number]} Command
 */
/**
 * A message to the deck. One with a job opens a layer; the others change the layer with that id.
 * @typedef {object} Order
 * @property {number} id below 0 for music. MUSIC and EFFECTS stand for all layers of their sort
 * @property {Job} [job]
 * @property {number} [at] the context's frame at which it starts, or as soon after as it is ready
 * @property {number} [from] its own frame to start from
 * @property {number} [since] the reading of the music clock at which `from` held: it catches up
 * @property {number} [until] its own frame to stop at
 * @property {number} [asked] when an effect that can go stale was asked for, by Date.now()
 * @property {number} [volume]
 * @property {number} [bus] the volume of all layers of its sort
 * @property {number} [pan]
 * @property {number} [fade] the frames that this start, pause or stop takes; 0 just avoids a click
 * @property {number} [meters] how many tracks to report the peaks of
 * @property {Command[]} [commands]
 * @property {boolean} [paused]
 * @property {boolean} [stops]
 */
/**
 * A message from the deck: where music is, or, with no frame, that a layer has ended.
 * @typedef {object} Report
 * @property {number} id
 * @property {number} [frame] the music's next
 * @property {number} [at] the context's frame at which that plays
 * @property {number} [clock] the frames of music that have played
 * @property {number[]} [peaks]
 * @property {string} [error] why the layer could not be opened
 */
/**
 * One piece in the mix. Its `level` fades between 0 and 1, and its `gain` follows its volumes from
 * the first frame that is heard.
 * @typedef {Order & { stream: Stream, level: number, gain?: number, started?: boolean }} Layer
 */
export const MUSIC: number;
export const EFFECTS: number;
/** How long an effect may wait for its context to run. A click's own sound needs that time. */
export const STALE_MS: 500;
export class Deck {
    /**
     * @param {Core} core
     * @param {(report: Report) => void} report
     * @param {boolean} isOffline there is no deadline, so layers are prepared at once
     */
    constructor(core: Core, report: (report: Report) => void, isOffline: boolean);
    /** @param {Order} order */
    take(order: Order): void;
    /** Frees everything at once, with no reports. */
    clear(): void;
    /**
     * Adds the next frames to the two channels.
     * @param {Float32Array[]} channels
     * @param {number} now the context's frame
     */
    mix([left, right]: Float32Array[], now: number): void;
    #private;
}
export type Command = [command: number, target: number, value: number];
/**
 * A message to the deck. One with a job opens a layer; the others change the layer with that id.
 */
export type Order = {
    /**
     * below 0 for music. MUSIC and EFFECTS stand for all layers of their sort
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
    /**
     * when an effect that can go stale was asked for, by Date.now()
     */
    asked?: number | undefined;
    volume?: number | undefined;
    /**
     * the volume of all layers of its sort
     */
    bus?: number | undefined;
    pan?: number | undefined;
    /**
     * the frames that this start, pause or stop takes; 0 just avoids a click
     */
    fade?: number | undefined;
    /**
     * how many tracks to report the peaks of
     */
    meters?: number | undefined;
    commands?: Command[] | undefined;
    paused?: boolean | undefined;
    stops?: boolean | undefined;
};
/**
 * A message from the deck: where music is, or, with no frame, that a layer has ended.
 */
export type Report = {
    id: number;
    /**
     * the music's next
     */
    frame?: number | undefined;
    /**
     * the context's frame at which that plays
     */
    at?: number | undefined;
    /**
     * the frames of music that have played
     */
    clock?: number | undefined;
    peaks?: number[] | undefined;
    /**
     * why the layer could not be opened
     */
    error?: string | undefined;
};
/**
 * One piece in the mix. Its `level` fades between 0 and 1, and its `gain` follows its volumes from
 * the first frame that is heard.
 */
export type Layer = Order & {
    stream: Stream;
    level: number;
    gain?: number;
    started?: boolean;
};
import type { Core } from '../core/core.js';
import type { Job } from '../core/core.js';
import type { Stream } from '../core/core.js';
