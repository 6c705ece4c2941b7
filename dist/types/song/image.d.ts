/**
 * All of a track but its patterns, which is the same in both versions.
 * @param {Track} track
 * @param {Encoder} encode
 */
export function trackHead([instrument, sequence, patterns, { volume, pan, effect }]: Track, encode: Encoder): (Float32Array<ArrayBuffer> | Uint8Array<ArrayBufferLike> | Int32Array<ArrayBuffer>)[];
/**
 * @param {Song} song
 * @param {Options} options
 * @param {Uint8Array} data its image
 * @returns {Job}
 */
export function imageJob([rowFrames, tracks]: Song, { range }: Options, data: Uint8Array): Job;
/**
 * For a song that an image of version 1 holds.
 * @param {Song} song
 * @param {Options} options
 * @param {Encoder} encode
 */
export function songJob(song: Song, options: Options, encode: Encoder, hold?: number): Job;
/**
 * One note of an instrument.
 * @param {{ instrument: Instrument, note: number, rowLen: number, extras?: TrackExtras }} sound
 * @param {Options} options
 * @param {Encoder} encode
 * @param {(instrument: any, note: number) => number} [noteFrames] unless a gate ends its notes
 * @param {typeof songJob} [jobOf] for an instrument that needs a later image
 */
export function noteJob(sound: {
    instrument: Instrument;
    note: number;
    rowLen: number;
    extras?: TrackExtras;
}, options: Options, encode: Encoder, noteFrames?: (instrument: any, note: number) => number, jobOf?: typeof songJob): Job;
export const HOLD_NONE: -1;
/**
 * an instrument or effect as its engine takes it
 */
export type Encoded = {
    kind: number;
    data: Uint8Array;
};
export type Encoder = (instrument: any) => Encoded;
import type { Track } from './score.js';
import type { Song } from './score.js';
import type { Options } from '../core/options.js';
import type { Job } from '../core/core.js';
import type { Instrument } from './score.js';
import type { TrackExtras } from './score.js';
