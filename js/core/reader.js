// The one way to make sound: a reader pulls the core, and a render is a reader read to its end.

import { checkNumber, wrongValue } from '../base/check.js';
import { KilotoneError } from '../base/error.js';
import { MAX_RENDER_SECONDS } from '../base/limits.js';
import { GET_CHANNELS, GET_FRAMES, GET_RATE } from './abi.js';
import { READ_FRAMES } from './core.js';

/**
 * @import { Job, Stream } from './core.js'
 * @import { Runtime } from './runtime.js'
 */

/**
 * @typedef {object} Audio
 * @property {number} rate frames a second
 * @property {Float32Array<ArrayBuffer>[]} channels one or two
 * @property {string[]} warnings
 */

export class Reader {
  #runtime;
  /** @type {Stream | undefined} */
  #stream;
  #pads;

  /**
   * @param {Runtime} runtime
   * @param {Stream} stream
   * @param {number} [seconds]
   */
  constructor(runtime, stream, seconds) {
    this.#runtime = runtime;
    this.#stream = stream;
    this.#pads = seconds !== undefined;
    /** Frames a second. */
    this.rate = stream.get(GET_RATE);
    /** 1 or 2. */
    this.channels = stream.get(GET_CHANNELS);
    /** The length; Infinity if it has none, or none that is known in advance. */
    this.frames = seconds === undefined ? stream.get(GET_FRAMES) : Math.round(seconds * this.rate);
    /** The next frame to be read. */
    this.position = 0;
    this.seek(0);
  }

  /**
   * Fills the arrays. A mono piece fills them all alike; a lone array gets a stereo piece's left.
   * @param {Float32Array[]} channels
   * @returns {number} the frames written: fewer than fit only at the end, and then 0
   */
  read(channels) {
    if (!channels?.[0]?.subarray) throw wrongValue(channels, 'channels', 'Float32Arrays', 'option');
    const stream = this.#stream;
    let wanted = stream ? this.frames - this.position : 0;
    for (const channel of channels) wanted = Math.min(wanted, channel.length);
    let done = 0;
    while (stream && done < wanted) {
      const count = stream.read(Math.min(wanted - done, READ_FRAMES));
      if (!count) break;
      const { floats, scratch } = stream.core;
      for (let i = 0; i < channels.length; i++) {
        const start = scratch / 4 + (i % this.channels) * READ_FRAMES;
        channels[i].set(floats.subarray(start, start + count), done);
      }
      done += count;
    }
    if (this.#pads && done < wanted) {
      for (const channel of channels) channel.fill(0, done, wanted);
      done = wanted;
    }
    this.position += done;
    return done;
  }

  /** Moves to a frame, with the notes and echoes that sound there. @param {number} frame */
  seek(frame) {
    this.position = Math.min(
      Math.floor(checkNumber(frame, 'the frame', 0, 2 ** 49, 'option')),
      this.frames,
    );
    this.#stream?.seek(this.position);
    while (this.#stream?.prepare());
  }

  get closed() {
    return !this.#stream;
  }

  /** Ends the stream and lets the next one use its memory. Without this it is garbage-collected. */
  close() {
    if (this.#stream) this.#runtime.close(this.#stream);
    this.#stream = undefined;
  }
}

/** @param {Reader} reader */
export function checkRenderLength({ frames, rate }) {
  if (frames / rate <= MAX_RENDER_SECONDS) return;
  const length =
    frames < Infinity ? `lasts ${Math.ceil(frames / rate / 60)} minutes` : 'never ends';
  throw new KilotoneError(
    'limit',
    `it ${length}, and the limit for one render is one hour: set the seconds, or stream it`,
  );
}

/**
 * Reads to the end and closes the reader.
 * @param {Reader} reader
 * @param {Partial<Job>} [job]
 * @returns {Audio}
 */
export function readAll(reader, { longest } = {}) {
  try {
    const isOpenEnded = reader.frames === Infinity && longest;
    if (isOpenEnded) reader.frames = longest * reader.rate;
    checkRenderLength(reader);
    // Pages that are never written cost nothing, so guessing too long is cheap.
    let channels = Array.from({ length: reader.channels }, () => new Float32Array(reader.frames));
    const frames = reader.read(channels);
    const warnings = [];
    if (frames < reader.frames) channels = channels.map((channel) => channel.slice(0, frames));
    else if (isOpenEnded)
      warnings.push(`it does not end by itself, so it stops after ${longest} seconds`);
    return { rate: reader.rate, channels, warnings };
  } finally {
    reader.close();
  }
}
