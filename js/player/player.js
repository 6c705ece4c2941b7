// The player: one piece of music, and effects over it. See docs/player.md.

import { KilotoneError } from '../base/error.js';
import { MAX_TRACKS } from '../base/limits.js';
import { takingTurns } from '../base/turns.js';
import { DO_METER, DO_TRACK_GAIN } from '../core/abi.js';
import { carryOver, checkVolume, framesIn, makeCue, wrapFrame } from './cue.js';
import { MUSIC } from './deck.js';
import { openBuffers, openWorklet } from './outputs.js';

/**
 * @import { Cue, Library, PlayOptions } from './cue.js'
 * @import { Command, Report } from './deck.js'
 * @import { Output } from './outputs.js'
 */

/**
 * @typedef {object} PlayerOptions
 * @property {AudioNode | null} [destination] what `node` is connected to; null for nothing
 * @property {string | URL} [workletUrl] where dist/worklet.js is served, for a strict CSP
 * @property {boolean} [autoResume] false leaves a suspended context alone
 * @property {boolean} [meter] keep `peaks` up to date
 */

/** @typedef {'stopped' | 'playing' | 'paused'} State */

const GESTURES = ['click', 'keydown', 'touchend'];
const VOLUME_SECONDS = 0.01;

// While a slider is dragged, one replacement gets this long to be heard before the next is made.
const REPLACE_PATIENCE_MS = 400;

/** @template Controls */
export class Player extends EventTarget {
  #library;
  #output;
  #settings;
  #rate;
  #lastId = 0;
  #queue = takingTurns();
  /** The music, and a replacement for it that is waiting. @type {Cue | undefined} */
  #cue;
  /** @type {Cue | undefined} */
  #next;
  /** Where the music is. @type {Report & { frame: number }} */
  #at = { id: MUSIC, frame: 0 };
  #patientUntil = 0;
  /** @type {Map<number, (_?: undefined) => void>} */
  #endings = new Map();
  /** @type {Set<number>} */
  #muted = new Set();
  /** @type {Set<number>} */
  #soloed = new Set();
  #volume = 1;
  #disposal = new AbortController();
  /** @type {State} */
  #state = 'stopped';

  /**
   * @param {Library<Controls>} library
   * @param {GainNode} node
   * @param {Output} output
   * @param {PlayerOptions} settings
   */
  constructor(library, node, output, settings) {
    super();
    this.#library = library;
    this.#output = output;
    this.#settings = settings;
    this.#rate = node.context.sampleRate;
    /** The player's output. */
    this.node = node;
    /** 'buffers' where no AudioWorklet could be had. */
    this.mode = output.mode;
    output.onReport = (report) => this.#hear(report);
    for (const gesture of GESTURES) {
      const { signal } = this.#disposal;
      globalThis.addEventListener?.(gesture, () => this.#wake(), { signal, capture: true });
    }
  }

  get state() {
    return this.#state;
  }

  /** Seconds into the piece. In a loop it goes round. */
  get position() {
    return this.#cue ? wrapFrame(this.#at.frame, this.#cue) / this.#rate : 0;
  }

  /** Seconds of one pass, with its tail. */
  get duration() {
    return (this.#cue?.frames ?? 0) / this.#rate;
  }

  /** The recent peak of each track, with the option `meter`. */
  get peaks() {
    return (this.#state === 'playing' && this.#at.peaks) || [];
  }

  get volume() {
    return this.#volume;
  }

  set volume(volume) {
    this.#volume = checkVolume(volume);
    this.node.gain.setTargetAtTime(volume, this.node.context.currentTime, VOLUME_SECONDS);
  }

  /**
   * Plays a piece in place of the current one. Without a piece, it goes on from `position`.
   * @param {unknown} [source]
   * @param {PlayOptions} [options]
   */
  play(source, options = {}) {
    this.#wake();
    return this.#inTurn(async () => {
      if (source !== undefined) return this.#go(await this.#cueFor(source, options), 'playing');
      if (this.#state === 'stopped') return this.#move(this.#at.frame, 'playing');
      this.#state = 'playing';
      return this.#output.post({ id: MUSIC, paused: false });
    });
  }

  /**
   * Swaps the piece for another at the same position, with no click. A song keeps its row.
   * @param {unknown} source
   * @param {PlayOptions} [options] by default, those of the piece that it replaces
   */
  replace(source, options) {
    return this.#inTurn(async () => {
      this.#next = await this.#cueFor(source, options ?? (this.#next ?? this.#cue)?.options ?? {});
      return this.#swap();
    });
  }

  /** @param {number} seconds */
  seek(seconds) {
    return this.#inTurn(() =>
      this.#move(framesIn(seconds, 'the position', this.#rate), this.#state),
    );
  }

  pause() {
    this.#atOnceAndInTurn(() => {
      if (this.#state === 'playing') this.#state = 'paused';
      this.#output.post({ id: MUSIC, paused: true });
    });
  }

  /** Stops the music and goes back to its start. Effects play on. */
  stop() {
    this.#atOnceAndInTurn(() => {
      this.#rewind();
      this.#output.post({ id: MUSIC, stops: true });
    });
  }

  /** @param {number} track from 0 */
  mute(track, on = true) {
    this.#mark(this.#muted, track, on);
  }

  /** While any track is soloed, only those are heard. @param {number} track from 0 */
  solo(track, on = true) {
    this.#mark(this.#soloed, track, on);
  }

  /**
   * Plays a piece over the music.
   * @param {unknown} source
   * @param {PlayOptions} [options]
   * @returns {Promise<Controls & { stop(): void, ended: Promise<void> }>}
   */
  async playEffect(source, options = {}) {
    this.#wake();
    const { order } = await this.#cueFor(source, options);
    const id = ++this.#lastId;
    /** @type {Promise<void>} */
    const ended = new Promise((resolve) => this.#endings.set(id, resolve));
    await this.#output.post({ ...order, id });
    /** @param {Command} command */
    const send = (...command) => this.#output.post({ id, commands: [command] });
    const stop = () => void this.#output.post({ id, stops: true });
    return { ...this.#library.controlsFor(send, order.job, options), stop, ended };
  }

  /**
   * Plays one note of an instrument. One with a gate is held until it is released.
   * @param {unknown} instrument
   * @param {number} note
   * @param {PlayOptions} [options]
   */
  playNote(instrument, note, options) {
    return this.playEffect(instrument, { hold: Infinity, ...options, note });
  }

  /** Silences the player at once and frees all that it holds. The context stays open. */
  dispose() {
    this.stop();
    this.#disposal.abort();
    this.#output.post();
    this.#output.post = () => {};
    this.node.disconnect();
    for (const end of this.#endings.values()) end();
  }

  #wake() {
    const context = /** @type {AudioContext} */ (this.node.context);
    if (context.state === 'running' || this.#settings.autoResume === false) return;
    // This fails for a context that is closed or offline, and waits for one that may not start yet.
    if (!('startRendering' in context)) context.resume().catch(() => {});
  }

  /** Requests for the music take effect in the order in which they were made.
   * @param {() => unknown} action */
  async #inTurn(action) {
    await this.#queue(action);
  }

  /** The second time is for a `play` that was still loading. @param {() => void} action */
  #atOnceAndInTurn(action) {
    action();
    this.#inTurn(action);
  }

  /** @type {(source: unknown, options: PlayOptions) => Promise<Cue>} */
  async #cueFor(source, options) {
    const cue = await makeCue(this.#library, source, options, this.#rate);
    if (this.#disposal.signal.aborted) throw new KilotoneError('option', 'the player is disposed');
    return cue;
  }

  /** @returns {unknown} */
  #swap() {
    const { frame, clock, peaks: hasSounded } = this.#at;
    if (!this.#next) return undefined;
    if (this.#state === 'playing' && clock && !hasSounded && Date.now() < this.#patientUntil) {
      return void setTimeout(() => this.#swap(), 10);
    }
    if (!this.#cue) return this.#go(this.#next, this.#state);
    return this.#move(
      carryOver(frame, this.#cue, this.#next),
      this.#state,
      clock,
      this.#cue.order.at,
    );
  }

  /** @type {(from: number, state: State, since?: number, at?: number) => unknown} */
  #move(from, state, since, at = 0) {
    const cue = this.#next ?? this.#cue;
    return cue && this.#go({ ...cue, order: { ...cue.order, from, since, at } }, state);
  }

  /** @type {(cue: Cue, state: State) => unknown} */
  #go(cue, state) {
    const { from, since, job } = cue.order;
    const id = -++this.#lastId;
    this.#cue = cue;
    this.#next = undefined;
    this.#state = state;
    this.#at = { id, frame: from, clock: since };
    this.#patientUntil = Date.now() + REPLACE_PATIENCE_MS;
    const meters = (this.#settings.meter && job.tracks) || 0;
    /** @type {Command[]} */
    const commands = [...this.#gains(), [DO_METER, 0, meters]];
    const paused = state === 'paused';
    return state !== 'stopped' && this.#output.post({ ...cue.order, id, paused, meters, commands });
  }

  #rewind() {
    this.#state = 'stopped';
    this.#at = { id: MUSIC, frame: this.#cue?.start ?? 0 };
  }

  /** @param {Report} report */
  #hear(report) {
    const { id, frame } = report;
    this.#endings.get(id)?.();
    this.#endings.delete(id);
    if (id !== this.#at.id) return;
    if (frame !== undefined) {
      this.#at = { ...report, frame };
    } else {
      this.#rewind();
      this.dispatchEvent(new Event('ended'));
    }
  }

  /** @type {(tracks: Set<number>, track: number, on: boolean) => void} */
  #mark(tracks, track, on) {
    if (on) tracks.add(track);
    else tracks.delete(track);
    this.#output.post({ id: MUSIC, commands: this.#gains() });
  }

  /** @returns {Command[]} */
  #gains() {
    return Array.from({ length: MAX_TRACKS }, (_, track) => {
      const isHeard = this.#soloed.size ? this.#soloed.has(track) : !this.#muted.has(track);
      return [DO_TRACK_GAIN, track, Number(isHeard)];
    });
  }
}

/**
 * @template Controls
 * @param {Library<Controls>} library
 * @param {BaseAudioContext} context
 * @param {PlayerOptions} [options]
 */
export async function openPlayer(library, context, options = {}) {
  const { destination = context.destination, workletUrl } = options;
  const node = context.createGain();
  const output = await openWorklet(node, library.runtime, workletUrl).catch((error) => {
    if (workletUrl && context.audioWorklet)
      throw new KilotoneError('platform', `${workletUrl}: ${error.message}`);
    return openBuffers(node, library.runtime);
  });
  if (destination) node.connect(destination);
  return new Player(library, node, output, options);
}
