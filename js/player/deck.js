// What plays: the music and any number of effects, mixed. It lives in the worklet, or on the main
// thread where there is none, and is told what to do by messages.

import { GET_CHANNELS, GET_POSITION, GET_TRACK_PEAK } from '../core/abi.js';
import { READ_FRAMES } from '../core/core.js';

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

export const MUSIC = -Infinity;
export const EFFECTS = Infinity;

/** How long an effect may wait for its context to run. A click's own sound needs that time. */
export const STALE_MS = 500;
/** While they wait, an effect replaces those that are older than this. */
const TOGETHER_MS = 30;

const BLOCK_FRAMES = 512;
const FADE_FRAMES = 512;
const CATCH_UP_FRAMES = 1024;
const MOST_EFFECTS = 128;
const MOST_SLICES = 200;

/** @type {(value: number, target: number, step: number) => number} */
const toward = (value, target, step) => Math.max(value - step, Math.min(value + step, target));

export class Deck {
  /** The oldest comes first. @type {Set<Layer>} */
  #layers = new Set();
  #clock = 0;
  #core;
  #report;
  #isOffline;

  /**
   * @param {Core} core
   * @param {(report: Report) => void} report
   * @param {boolean} isOffline there is no deadline, so layers are prepared at once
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
    for (const layer of this.#layers) {
      if (layer.id !== id && layer.id * Infinity !== id) continue;
      for (const command of commands) layer.stream.send(...command);
      Object.assign(layer, changes);
      if (layer.stops) this.#stop(layer);
    }
  }

  /**
   * @param {Order} order
   * @param {Job} job
   */
  #open({ id, from, fade, asked = 0 }, job) {
    for (const layer of this.#layers) {
      const isReplaced = id < 0 ? layer.id < 0 : Number(layer.asked) < asked - TOGETHER_MS;
      if (isReplaced && !layer.started) this.#close(layer);
    }
    try {
      const stream = this.#core.openGradually(job);
      if (from) stream.seek(from);
      this.#layers.add({ id, stream, level: from || fade ? 0 : 1 });
    } catch (error) {
      // There is no memory for it. What is playing plays on.
      this.#report({ id, error: `${error}` });
    }
  }

  /** @type {(layer: Layer, fade?: number) => void} */
  #stop(layer, fade) {
    if (layer.gain === undefined) this.#close(layer);
    if (!layer.stops) Object.assign(layer, { stops: true, fade });
  }

  /** @param {Layer} layer */
  #close(layer) {
    layer.stream.close();
    this.#layers.delete(layer);
    this.#report({ id: layer.id });
  }

  /** Frees everything at once, with no reports. */
  clear() {
    for (const { stream } of this.#layers) stream.close();
    this.#layers.clear();
  }

  /**
   * Adds the next frames to the two channels.
   * @param {Float32Array[]} channels
   * @param {number} now the context's frame
   */
  mix([left, right], now) {
    for (let start = 0; start < left.length; start += BLOCK_FRAMES) {
      const end = Math.min(start + BLOCK_FRAMES, left.length);
      this.#startLayers(now + end, end - start);
      const clock = this.#clock;
      for (const layer of this.#layers) {
        if (!layer.started) continue;
        const { id, stream, meters = 0 } = layer;
        const isSilent = layer.paused && !layer.level;
        const first = Math.max(Number(layer.at) - now, start);
        const last = isSilent ? end : this.#mixLayer(layer, left, right, first, end);
        const hasEnded = last < end;
        if (id < 0 && !layer.stops && !isSilent) {
          this.#clock = clock + end - start;
          if (this.#clock % BLOCK_FRAMES < end - start || hasEnded || !layer.level) {
            this.#report({
              id,
              frame: stream.get(GET_POSITION),
              at: now + last,
              clock: this.#clock,
              peaks: Array.from({ length: meters }, (_, i) => stream.get(GET_TRACK_PEAK, i)),
            });
          }
        }
        if (hasEnded || (layer.stops && !layer.level)) this.#close(layer);
      }
    }
  }

  /** Starts those that are ready and due in a block. @type {(end: number, length: number) => void} */
  #startLayers(end, length) {
    // A worklet's only clock counts milliseconds, so this spends half a one on average.
    const millisecond = Date.now();
    let slices = MOST_SLICES;
    for (const layer of this.#layers) {
      if (layer.started) continue;
      const { id, at = 0, paused } = layer;
      if (Number(layer.asked) < millisecond - STALE_MS) {
        this.#close(layer);
      } else if (paused && id > 0) {
        layer.at = at + length;
      } else {
        let isBusy;
        do isBusy = this.#prepare(layer);
        while (isBusy && (this.#isOffline || (Date.now() === millisecond && --slices > 0)));
        if (isBusy || at >= end) continue;
        const others = [...this.#layers].filter((other) => other.started && other.id * id > 0);
        for (const other of id < 0 ? others : others.slice(0, 1 - MOST_EFFECTS))
          this.#stop(other, id < 0 ? layer.fade : 0);
        if (paused) layer.level = 0;
        layer.started = true;
      }
    }
  }

  /** Does a slice of what a layer needs before it can start, and tells whether more is left.
   * @param {Layer} layer */
  #prepare(layer) {
    if (layer.stream.prepare()) return true;
    const behind = Math.min(this.#clock - (layer.since ?? Infinity), CATCH_UP_FRAMES);
    if (behind <= 0) return false;
    layer.since = Number(layer.since) + behind;
    layer.stream.read(behind);
    return true;
  }

  /** Returns the index after its last frame.
   * @type {(layer: Layer, left: Float32Array, right: Float32Array, start: number, end: number) => number} */
  #mixLayer(layer, left, right, start, end) {
    const { stream, volume = 1, bus = 1, pan = 0, until = Infinity } = layer;
    if (stream.get(GET_POSITION) >= until && !layer.stops)
      Object.assign(layer, { stops: true, fade: 0 });
    const last = start + stream.read(end - start);
    const { floats, scratch } = this.#core;
    const rightOffset = (stream.get(GET_CHANNELS) - 1) * READ_FRAMES;
    const target = layer.stops || layer.paused ? 0 : 1;
    const step = 1 / (layer.fade || FADE_FRAMES);
    let { level, gain = volume * bus } = layer;
    for (let i = start, at = scratch / 4; i < last; i++, at++) {
      level = toward(level, target, step);
      gain = toward(gain, volume * bus, 1 / FADE_FRAMES);
      left[i] += floats[at] * level * gain * Math.min(1, 1 - pan);
      right[i] += floats[at + rightOffset] * level * gain * Math.min(1, 1 + pan);
    }
    Object.assign(layer, { level, gain });
    return last;
  }
}
