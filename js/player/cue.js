// A cue is a piece that has been checked and measured here, so that a bad one never reaches the deck.

import { checkNumber } from '../base/check.js';
import { MAX_RATE, MIN_RATE } from '../base/limits.js';
import {
  GET_FRAMES,
  GET_LOOP_END,
  GET_LOOP_START,
  SET_GRADUAL,
  SET_LOOPS,
  SET_RATE,
} from '../core/abi.js';
import { BEAT_ROWS, PATTERN_ROWS, SONG_RATE } from '../song/score.js';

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
export const framesIn = (seconds, name, rate) =>
  Math.round(checkNumber(seconds, name, 0, 1e9, 'option') * rate);

/** @param {unknown} volume */
export const checkVolume = (volume) => checkNumber(volume, 'volume', 0, 16, 'option');

/** That of pl_synth's songs. @type {(rowFrames: number) => Timeline} */
const evenTimeline = (rowFrames) => ({
  // The end of the loop is the end of the song.
  rows: Infinity,
  beatRows: BEAT_ROWS,
  frameAt: (row) => row * rowFrames,
  rowAt: (frame) => frame / rowFrames,
  stepAt: (row) => Math.floor(row / PATTERN_ROWS),
  stepStart: (step) => step * PATTERN_ROWS,
});

/**
 * The core's resampler changes the pitch: a piece that is made at half the rate plays an octave up.
 * @type {(job: Job, options: PlayOptions, contextRate: number) => number}
 */
function rateFor(job, { pitch = 1, randomness = job.randomness ?? 0 }, contextRate) {
  const spread = checkNumber(randomness, 'randomness', 0, 1, 'option') * (2 * Math.random() - 1);
  const speed = checkNumber(pitch, 'pitch', 0.25, 4, 'option') * (1 + spread);
  return Math.max(MIN_RATE, Math.min(MAX_RATE, Math.round(contextRate / speed)));
}

/**
 * @param {Pick<Library<unknown>, 'runtime' | 'jobFor'>} library
 * @param {unknown} source
 * @param {PlayOptions} options
 * @param {number} contextRate
 * @param {Sounds} [known] the names that the source can be
 * @returns {Promise<Cue>}
 */
export async function makeCue({ runtime, jobFor }, source, options, contextRate, known) {
  const { when = 0, from, seconds = 1e9, volume = 1, pan = 0, loop } = options;
  const { loops = loop ? Infinity : 1 } = options;
  const settled = { ...options, rate: contextRate, loops };
  const { timeline: uneven, sounds, ...job } = await jobFor(source, settled, known);
  const timeline = uneven ?? (job.rowFrames ? evenTimeline(job.rowFrames) : undefined);
  const rate = rateFor(job, options, contextRate);
  job.settings.push(SET_RATE, rate);
  /** @param {number} times */
  const measure = (times) =>
    runtime.inspect({ ...job, settings: [...job.settings, SET_LOOPS, times] }, (stream) => [
      ...[GET_FRAMES, GET_LOOP_START, GET_LOOP_END].map((key) => stream.get(key)),
      stream.size,
    ]);
  const [length, loopStart, loopEnd, size] = await measure(loops);
  const [frames] = loops > 1 ? await measure(1) : [length];
  const ready = await runtime.ready(job);
  const start = options.range ? Math.round(loopStart) : 0;
  const order = {
    job: { ...ready, settings: [...ready.settings, SET_GRADUAL, 1], size },
    at: framesIn(when, 'when', contextRate),
    from: from === undefined ? start : framesIn(from, 'from', rate),
    until: framesIn(seconds, 'seconds', rate),
    volume: checkVolume(volume),
    pan: checkNumber(pan, 'pan', -1, 1, 'option'),
  };
  const loopFrames = loopEnd - loopStart;
  return { order, options, timeline, sounds, rate, frames, start, loopStart, loopFrames, loops };
}

/** The passes of the loop that lie behind a frame. @type {(frame: number, cue: Cue) => number} */
const passesBefore = (frame, { loopStart, loopFrames, loops }) =>
  loopFrames && Math.max(0, Math.min(Math.floor((frame - loopStart) / loopFrames), loops - 1));

/** Where a frame of the stream is in the piece. @type {(frame: number, cue: Cue) => number} */
export const wrapFrame = (frame, cue) => frame - passesBefore(frame, cue) * cue.loopFrames;

/** The frame of one cue that is at the same place as a frame of another.
 * @type {(frame: number, from: Cue, to: Cue) => number} */
export function carryOver(frame, from, to) {
  let own = (wrapFrame(frame, from) * SONG_RATE) / from.rate;
  if (from.timeline && to.timeline) own = to.timeline.frameAt(from.timeline.rowAt(own));
  const place = (own * to.rate) / SONG_RATE;
  // Staying in a later pass keeps the tails that ring over the loop point.
  const passes = place < to.loopStart ? 0 : Math.min(passesBefore(frame, from), to.loops - 1);
  return Math.round(place + passes * to.loopFrames);
}

/**
 * The rows that begin from one frame of the stream up to another, each with its frame.
 * @type {(from: number, to: number, cue: Cue) => Generator<[number, Omit<Row, 'time'>]>}
 */
export function* rowsBetween(from, to, cue) {
  const { timeline, rate, loopStart, loopFrames } = cue;
  if (!timeline) return;
  for (let pass = passesBefore(from, cue); pass <= passesBefore(to, cue); pass++) {
    const offset = pass * loopFrames;
    const near = timeline.rowAt((Math.max(from - offset, 0) * SONG_RATE) / rate);
    for (let row = Math.max(Math.floor(near) - 1, 0); row < timeline.rows; row++) {
      const place = (timeline.frameAt(row) * rate) / SONG_RATE;
      const frame = Math.round(place + offset);
      if (frame >= to || place > loopStart + loopFrames - 0.1) break;
      if (frame < from || (pass && place < loopStart - 0.1)) continue;
      const step = timeline.stepAt(row);
      yield [frame, { row, step, beat: (row - timeline.stepStart(step)) / timeline.beatRows }];
    }
  }
}
