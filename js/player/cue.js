// A cue is a piece that has been checked and measured here, so that a bad one never reaches the deck.

import { checkNumber } from '../base/check.js';
import { GET_FRAMES, GET_LOOP_END, GET_LOOP_START, SET_LOOPS } from '../core/abi.js';

/**
 * @import { Job } from '../core/core.js'
 * @import { Runtime } from '../core/runtime.js'
 * @import { Options } from '../core/options.js'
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
export const framesIn = (seconds, name, rate) =>
  Math.round(checkNumber(seconds, name, 0, 1e9, 'option') * rate);

/** @param {unknown} volume */
export const checkVolume = (volume) => checkNumber(volume, 'volume', 0, 16, 'option');

/**
 * @param {Pick<Library<unknown>, 'runtime' | 'jobFor'>} library
 * @param {unknown} source
 * @param {PlayOptions} options
 * @param {number} rate
 * @returns {Promise<Cue>}
 */
export async function makeCue({ runtime, jobFor }, source, options, rate) {
  const { when = 0, from, seconds = 1e9, volume = 1, loop, loops = loop ? Infinity : 1 } = options;
  const job = await jobFor(source, { ...options, rate, loops });
  /** @param {number} times */
  const measure = (times) =>
    runtime.inspect({ ...job, settings: [...job.settings, SET_LOOPS, times] }, (stream) => [
      ...[GET_FRAMES, GET_LOOP_START, GET_LOOP_END].map((key) => stream.get(key)),
      stream.size,
    ]);
  const [length, loopStart, loopEnd, size] = await measure(loops);
  const [frames] = loops > 1 ? await measure(1) : [length];
  const start = options.range ? Math.round(loopStart) : 0;
  const order = {
    job: { ...runtime.withMemos(job), size },
    at: framesIn(when, 'when', rate),
    from: from === undefined ? start : framesIn(from, 'from', rate),
    until: framesIn(seconds, 'seconds', rate),
    volume: checkVolume(volume),
  };
  return { order, options, frames, start, loopStart, loopFrames: loopEnd - loopStart, loops };
}

/** The passes of the loop that lie behind a frame. @type {(frame: number, cue: Cue) => number} */
const passesBefore = (frame, { loopStart, loopFrames, loops }) =>
  loopFrames && Math.max(0, Math.min(Math.floor((frame - loopStart) / loopFrames), loops - 1));

/** Where a frame of the stream is in the piece. @type {(frame: number, cue: Cue) => number} */
export const wrapFrame = (frame, cue) => frame - passesBefore(frame, cue) * cue.loopFrames;

/** The frame of one cue that is at the same place as a frame of another.
 * @type {(frame: number, from: Cue, to: Cue) => number} */
export function carryOver(frame, from, to) {
  const stretch = Number(to.order.job.rowFrames) / Number(from.order.job.rowFrames) || 1;
  const place = wrapFrame(frame, from) * stretch;
  // Staying in a later pass keeps the tails that ring over the loop point.
  const passes = place < to.loopStart ? 0 : Math.min(passesBefore(frame, from), to.loops - 1);
  return Math.round(place + passes * to.loopFrames);
}
