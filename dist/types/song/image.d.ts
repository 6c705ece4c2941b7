/**
 * @param {Song} song
 * @param {Options} options
 * @param {Encoder} encode
 * @returns {Job}
 */
export function songJob(song: Song, { range }: Options, encode: Encoder, hold?: number): Job;
/**
 * One note of an instrument.
 * @param {{ instrument: Instrument, note: number, rowLen: number, extras?: TrackExtras }} sound
 * @param {Options} options
 * @param {Encoder} encode
 * @param {(instrument: any, note: number) => number} [noteFrames] unless a gate ends its notes
 */
export function noteJob(sound: {
    instrument: Instrument;
    note: number;
    rowLen: number;
    extras?: TrackExtras;
}, options: Options, encode: Encoder, noteFrames?: (instrument: any, note: number) => number): Job;
/**
 * an instrument or effect as its engine takes it
 */
export type Sound = {
    kind: number;
    data: Uint8Array;
};
export type Encoder = (instrument: any) => Sound;
import type { Song } from './score.js';
import type { Options } from '../options.js';
import type { Job } from '../core/core.js';
import type { Instrument } from './score.js';
import type { TrackExtras } from './score.js';
