// A track's marks with its loop written out, as wasm/song/place.c goes through them.

import { eventsOf } from '../../song/marks.js';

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
export function loopOf(timeline, startRow, end = timeline.rows) {
  const endRow = Math.min(end, timeline.rows);
  const start = timeline.frameAt(Math.min(startRow, endRow));
  return { startRow, endRow, start, frames: timeline.frameAt(endRow) - start };
}

/**
 * @param {Track} track
 * @param {Timeline} timeline
 * @param {Loop} loop
 * @param {number} loops
 * @returns {Event[]}
 */
export function loopedEventsOf(track, timeline, loop, loops) {
  const rows = timeline.stepStart(track[1].length);
  const passes = rows > loop.startRow && loop.frames ? loops : 1;
  const close = /** @type {const} */ ({ type: 'close', row: rows, column: 0, value: 0, over: 0 });
  const marks = [...eventsOf(track, timeline), close];
  return Array.from({ length: passes }, (_, pass) => pass).flatMap((pass) =>
    marks
      .filter(({ row }) => !pass || row >= loop.startRow)
      .filter(({ row }) => pass === passes - 1 || row < loop.endRow)
      .map((mark) => ({
        ...mark,
        time: timeline.timeAt(mark.row) + pass * loop.frames,
        frame: timeline.frameAt(mark.row) + pass * loop.frames,
        frames: timeline.frameAt(mark.row + mark.over) - timeline.frameAt(mark.row),
        pass: mark.row < loop.startRow ? -1 : pass,
      })),
  );
}
