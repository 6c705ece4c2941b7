// What plays: the music and any number of effects, mixed. It lives in the worklet, or on the main
// thread where there is none, and is told what to do by messages.

import { GET_CHANNELS, GET_POSITION, GET_TRACK_PEAK } from '../core/abi.js';
import { READ_FRAMES } from '../core/core.js';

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

export const MUSIC = 0;

const FADE_FRAMES = 512;
const REPORT_FRAMES = 1024;
const CATCH_UP_FRAMES = 1024;
const MOST_SOUNDS = 128;
const MOST_SLICES = 200;

export class Deck {
  /** @type {Set<Sound>} */
  #sounds = new Set();
  /** The frames of music that have played. */
  #clock = 0;
  #core;
  #report;
  #isOffline;

  /**
   * @param {Core} core
   * @param {(report: Report) => void} report
   * @param {boolean} isOffline there is no deadline, so sounds are prepared at once
   */
  constructor(core, report, isOffline) {
    this.#core = core;
    this.#report = report;
    this.#isOffline = isOffline;
  }

  /** @param {Order} order */
  take(order) {
    const { id, job, commands = [], ...changes } = order;
    if (job) this.#open(order, job);
    for (const sound of this.#sounds) {
      if (id === MUSIC ? sound.id > MUSIC : sound.id !== id) continue;
      for (const command of commands) sound.stream.send(...command);
      Object.assign(sound, changes);
      if (sound.stops && !sound.started) this.#close(sound);
    }
  }

  /**
   * @param {Order} order
   * @param {Job} job
   */
  #open(order, job) {
    for (const sound of this.#sounds) {
      if (order.id < MUSIC && sound.id < MUSIC && !sound.started) this.#close(sound);
    }
    const effects = [...this.#sounds].filter(
      (sound) => sound.id > MUSIC && sound.started && !sound.stops,
    );
    if (effects.length >= MOST_SOUNDS) effects[0].stops = true;
    try {
      const stream = this.#core.open(job);
      if (order.from) stream.seek(order.from);
      this.#sounds.add({ id: order.id, stream, level: order.from || order.paused ? 0 : 1 });
    } catch {
      // There is no memory for it. What is playing plays on.
      this.#report({ id: order.id });
    }
  }

  /** @param {Sound} sound */
  #close(sound) {
    sound.stream.close();
    this.#sounds.delete(sound);
    this.#report({ id: sound.id });
  }

  /** Frees everything at once. */
  clear() {
    for (const sound of this.#sounds) this.#close(sound);
  }

  /** Does a slice of what a sound needs before it can start, and tells whether more is left.
   * @param {Sound} sound */
  #prepare(sound) {
    if (sound.stream.prepare()) return true;
    const behind = Math.min(this.#clock - (sound.since ?? Infinity), CATCH_UP_FRAMES);
    if (behind <= 0) return false;
    sound.since = Number(sound.since) + behind;
    sound.stream.read(behind);
    return true;
  }

  /**
   * Adds the next frames to the two channels.
   * @param {Float32Array[]} channels of up to READ_FRAMES
   * @param {number} now the context's frame
   */
  mix(channels, now) {
    const { length } = channels[0];
    // A worklet's only clock counts milliseconds, so this spends half a one on average.
    const millisecond = Date.now();
    let slices = MOST_SLICES;
    for (const sound of this.#sounds) {
      if (sound.started) continue;
      let isBusy;
      do isBusy = this.#prepare(sound);
      while (isBusy && (this.#isOffline || (Date.now() === millisecond && --slices > 0)));
      sound.started = !isBusy && Number(sound.at) < now + length;
      if (!sound.started || sound.id > MUSIC) continue;
      for (const other of this.#sounds) other.stops ||= other.id < MUSIC && other !== sound;
    }

    let music;
    for (const sound of this.#sounds) {
      if (!sound.started) continue;
      const isSilent = sound.paused && !sound.level;
      const offset = Math.max(Number(sound.at) - now, 0);
      const hasEnded = !isSilent && this.#mixSound(sound, channels, offset) < length - offset;
      if (hasEnded || (sound.stops && !sound.level)) this.#close(sound);
      else if (sound.id < MUSIC && !sound.stops && !isSilent) music = sound;
    }
    if (!music) return;
    this.#clock += length;
    if (this.#clock % REPORT_FRAMES >= length && !music.paused) return;
    const { id, stream, meters = 0 } = music;
    const peaks = Array.from({ length: meters }, (_, track) => stream.get(GET_TRACK_PEAK, track));
    this.#report({ id, frame: stream.get(GET_POSITION), clock: this.#clock, peaks });
  }

  /**
   * @param {Sound} sound
   * @param {Float32Array[]} channels
   * @param {number} offset
   */
  #mixSound(sound, [left, right], offset) {
    const { stream, volume = 1, until = Infinity } = sound;
    sound.stops ||= stream.get(GET_POSITION) >= until;
    const count = stream.read(left.length - offset);
    const { floats, scratch } = this.#core;
    const rightOffset = (stream.get(GET_CHANNELS) - 1) * READ_FRAMES;
    const slope = (sound.stops || sound.paused ? -1 : 1) / FADE_FRAMES;
    let { level } = sound;
    for (let i = 0, at = scratch / 4; i < count; i++, at++) {
      level = Math.max(0, Math.min(1, level + slope));
      left[offset + i] += floats[at] * level * volume;
      right[offset + i] += floats[at + rightOffset] * level * volume;
    }
    sound.level = level;
    return count;
  }
}
