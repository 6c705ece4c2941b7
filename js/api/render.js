// `stream` and `render`, for every kind of piece.

import { KilotoneError } from '../base/error.js';
import { GET_SOUNDING, SET_SEAMLESS } from '../core/abi.js';
import { controlsFor } from '../core/controls.js';
import { runtime } from '../core/full.js';
import { commonSettings } from '../core/options.js';
import { Reader, readAll } from '../core/reader.js';
import { engineName } from '../song/instruments.js';
import { kindOf } from './kinds.js';
import { load } from './load.js';

/**
 * @import { Job, Stream } from '../core/core.js'
 * @import { Audio } from '../core/reader.js'
 * @import { Source } from './load.js'
 * @import { Options } from '../core/options.js'
 */

/**
 * @param {Source} source
 * @param {Options} options
 * @returns {Promise<Job>}
 */
export async function jobFor(source, options) {
  const settings = commonSettings(options);
  if (options.seamless) {
    if (options.loops !== undefined)
      throw new KilotoneError('option', 'seamless is one pass of the loop, so it takes no loops');
    settings.push(SET_SEAMLESS, 1);
  }
  const piece = await load(source, { ...options, name: undefined });
  const job = await kindOf(piece).job(piece, options);
  return { ...job, settings: [...settings, ...job.settings] };
}

/** A reader that can also steer what it plays. */
export class LiveReader extends Reader {
  #controls;

  /**
   * @param {Stream} stream
   * @param {Job} job
   * @param {Options} options
   */
  constructor(stream, job, options) {
    super(runtime, stream, options.seconds);
    /** @type {import('../core/controls.js').Send} */
    const send = (...message) => !this.closed && stream.send(...message);
    const isSounding = (/** @type {number} */ index) =>
      !this.closed && stream.get(GET_SOUNDING, index);
    this.#controls = controlsFor(send, job, options, isSounding);
  }

  /** Changes controls of a SynthDef while it sounds. @param {Record<string, number>} controls */
  set(controls) {
    this.#controls.set(controls);
  }

  /** Releases a SynthDef's gate, or a note that is held for ever. */
  release() {
    this.#controls.release();
  }

  /** Starts one more voice of a SynthDef. @param {Record<string, number>} [controls] */
  start(controls) {
    return this.#controls.start(controls);
  }
}

/**
 * Opens a piece to be read a block at a time. The first frames are ready when this resolves.
 * @param {Source} source a piece, or anything that `load` takes
 * @param {Options} [options]
 */
export async function stream(source, options = {}) {
  const job = await jobFor(source, options);
  return new LiveReader(await runtime.open(job), job, options);
}

/**
 * The tracks of a song that have steps, each with its number from 0.
 * @param {import('../engines/engine.js').Piece} piece
 */
export function stemsOf(piece) {
  if (piece.kind !== 'song') throw new KilotoneError('option', 'only a song has stems');
  return piece.song[1].flatMap(([instrument, sequence, , extras], track) =>
    sequence.length ? [{ track, name: extras?.name ?? engineName(instrument) }] : [],
  );
}

/**
 * Renders a whole piece. With `stems`, each track of a song comes alone too; they add up to the mix.
 * @param {Source} source a piece, or anything that `load` takes
 * @param {Options} [options]
 * @returns {Promise<Audio & { stems?: (Audio & { track: number, name: string })[] }>}
 */
export async function render(source, options = {}) {
  if (options?.stems) {
    const piece = await load(source, { ...options, name: undefined });
    const alone = { ...options, stems: false };
    const stems = [];
    for (const stem of stemsOf(piece))
      stems.push({ ...(await render(piece, { ...alone, track: stem.track })), ...stem });
    return { ...(await render(piece, alone)), stems };
  }
  const job = await jobFor(source, options);
  const audio = await runtime.inTurn(async () =>
    readAll(new Reader(runtime, await runtime.open(job), options.seconds), job),
  );
  audio.warnings.unshift(...(job.warnings ?? []));
  return audio;
}
