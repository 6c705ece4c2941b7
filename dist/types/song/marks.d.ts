/**
 * What a track plays in one pass of its song. Rows and frames count from the song's start.
 * @param {Track} track
 * @param {Timeline} timeline
 * @returns {TimedMark[]}
 */
export function eventsOf([, sequence, patterns]: Track, timeline: Timeline): TimedMark[];
/**
 * @import { Cell, Pattern, Track } from './score.js'
 * @import { Timeline } from './timeline.js'
 *
 * @typedef {object} Mark
 * @property {number} row with the delay as its fraction, rounded to a float as in the core
 * @property {(typeof MARK_TYPES)[number]} type
 * @property {number} column
 * @property {number} value a volume, a pan, semitones, or the instrument's new value
 * @property {number} over rows
 * @property {number} [note] of a 'note'
 * @property {string} [name] of the value that a 'change' sets
 *
 * @typedef {Mark & { frame: number }} TimedMark
 */
/** By their numbers in an image. */
export const MARK_TYPES: readonly ["note", "off", "volume", "slide", "change", "trackVolume", "trackPan"];
export function marksOf(pattern: Pattern): Mark[];
export type Mark = {
    /**
     * with the delay as its fraction, rounded to a float as in the core
     */
    row: number;
    type: (typeof MARK_TYPES)[number];
    column: number;
    /**
     * a volume, a pan, semitones, or the instrument's new value
     */
    value: number;
    /**
     * rows
     */
    over: number;
    /**
     * of a 'note'
     */
    note?: number | undefined;
    /**
     * of the value that a 'change' sets
     */
    name?: string | undefined;
};
export type TimedMark = Mark & {
    frame: number;
};
import type { Track } from './score.js';
import type { Timeline } from './timeline.js';
import type { Pattern } from './score.js';
