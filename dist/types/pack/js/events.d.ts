/**
 * @import { Mark } from '../../song/marks.js'
 * @import { Track } from '../../song/score.js'
 * @import { Timeline } from '../../song/timeline.js'
 *
 * @typedef {object} Loop
 * @property {number} startRow
 * @property {number} endRow
 * @property {number} start its first frame
 * @property {number} frames
 *
 * @typedef {object} Timing
 * @property {number} time in frames, before rounding
 * @property {number} frame
 * @property {number} frames that it takes to reach its value
 * @property {number} pass of the loop, from 0; -1 before it
 *
 * @typedef {(Mark | Omit<Mark, 'type'> & { type: 'close' }) & Timing} Event a 'close' ends the track
 */
/**
 * @param {Timeline} timeline
 * @param {number} startRow
 * @returns {Loop}
 */
export function loopOf(timeline: Timeline, startRow: number, end?: number): Loop;
/**
 * @param {Track} track
 * @param {Timeline} timeline
 * @param {Loop} loop
 * @param {number} loops
 * @returns {Event[]}
 */
export function loopedEventsOf(track: Track, timeline: Timeline, loop: Loop, loops: number): Event[];
export type Loop = {
    startRow: number;
    endRow: number;
    /**
     * its first frame
     */
    start: number;
    frames: number;
};
export type Timing = {
    /**
     * in frames, before rounding
     */
    time: number;
    frame: number;
    /**
     * that it takes to reach its value
     */
    frames: number;
    /**
     * of the loop, from 0; -1 before it
     */
    pass: number;
};
/**
 * a 'close' ends the track
 */
export type Event = (Mark | (Omit<Mark, "type"> & {
    type: "close";
})) & Timing;
import type { Timeline } from '../../song/timeline.js';
import type { Track } from '../../song/score.js';
import type { Mark } from '../../song/marks.js';
