// The player: one piece of music, and effects over it. See docs/player.md.

import { KilotoneError } from '../base/error.js';
import { MAX_TRACKS } from '../base/limits.js';
import { takingTurns } from '../base/turns.js';
import { DO_METER, DO_TRACK_GAIN } from '../core/abi.js';
import { carryOver, checkVolume, framesIn, makeCue, rowsBetween, wrapFrame } from './cue.js';
import { EFFECTS, MUSIC, STALE_MS } from './deck.js';
import { isHeard, Target } from './events.js';
import { isOffline, openBuffers, openWorklet } from './outputs.js';

/**
 * @import { Cue, Fade, Library, PlayOptions } from './cue.js'
 * @import { Command, Order, Report } from './deck.js'
 * @import { PlayerEvents } from './events.js'
 * @import { Output } from './outputs.js'
 */

/**
 * @typedef {object} PlayerOptions
 * @property {AudioNode | null} [destination] what `node` is connected to; null for nothing
 * @property {string | URL} [workletUrl] where dist/worklet.js is served, for a strict CSP
 * @property {boolean} [autoResume] false leaves a suspended context alone
 * @property {boolean} [meter] keep `peaks` up to date
 */

/**
 * An effect that is playing.
 * @typedef {object} Effect
 * @property {(options?: Fade) => void} stop
 * @property {(options?: Fade) => void} pause
 * @property {(options?: Fade) => void} resume
 * @property {Promise<void>} ended
 */

/** @typedef {'stopped' | 'playing' | 'paused'} State */

const GESTURES = ['click', 'keydown', 'touchend'];

// While a slider is dragged, one replacement gets this long to be heard before the next is made.
const REPLACE_PATIENCE_MS = 400;

/** @template Controls */
export class Player extends Target {
  #library;
  #output;
  #settings;
  #context;
  #lastId = 0;
  #queue = takingTurns();
  #rowQueue = takingTurns();
  /** The music, and a replacement for it that is waiting. @type {Cue | undefined} */
  #cue;
  /** @type {{ cue: Cue, fade: number } | undefined} */
  #next;
  /** Where the music is. @type {Report & { frame: number }} */
  #at = { id: MUSIC, frame: 0 };
  #patientUntil = 0;
  /** The first orders of effects that are still loading. @type {Set<Order>} */
  #loading = new Set();
  /** @type {Map<number, (_?: undefined) => void>} */
  #endings = new Map();
  /** @type {Set<number>} */
  #muted = new Set();
  /** @type {Set<number>} */
  #soloed = new Set();
  #volume = 1;
  #musicVolume = 1;
  #effectsVolume = 1;
  /** Aborted, with the error for later calls, once nothing more can play. */
  #life = new AbortController();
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
    this.#context = node.context;
    /** The player's output. */
    this.node = node;
    /** 'buffers' where no AudioWorklet could be had. */
    this.mode = output.mode;
    output.onReport = (report) => this.#hear(report);
    output.onFailure = ({ message }) => {
      const error = new KilotoneError('platform', `the player failed: ${message}`);
      this.#end(error);
      this.#emit('error', { error });
    };
    const { signal } = this.#life;
    node.context.addEventListener('statechange', () => this.#checkContext(), { signal });
    for (const gesture of GESTURES)
      globalThis.addEventListener?.(gesture, () => this.#wake(), { signal, capture: true });
  }

  get state() {
    this.#checkContext();
    return this.#state;
  }

  /** Seconds into the piece. In a loop it goes round. */
  get position() {
    return this.#cue ? wrapFrame(this.#at.frame, this.#cue) / this.#cue.rate : 0;
  }

  /** Seconds of one pass, with its tail. */
  get duration() {
    return this.#cue ? this.#cue.frames / this.#cue.rate : 0;
  }

  /** The recent peak of each track, with the option `meter`. */
  get peaks() {
    return (this.#state === 'playing' && this.#at.peaks) || [];
  }

  /** Of music and effects together. */
  get volume() {
    return this.#volume;
  }

  set volume(volume) {
    this.#volume = checkVolume(volume);
    this.#sendVolumes();
  }

  get musicVolume() {
    return this.#musicVolume;
  }

  set musicVolume(volume) {
    this.#musicVolume = checkVolume(volume);
    this.#sendVolumes();
  }

  get effectsVolume() {
    return this.#effectsVolume;
  }

  set effectsVolume(volume) {
    this.#effectsVolume = checkVolume(volume);
    this.#sendVolumes();
  }

  /**
   * Plays a piece in place of the current one. Without a piece, it goes on from `position`.
   * @param {unknown} [source]
   * @param {PlayOptions} [options]
   */
  play(source, options = {}) {
    this.#wake();
    return this.#inTurn(async () => {
      const fade = this.#fadeFrames(options);
      if (source !== undefined)
        return this.#go(await this.#cueFor(source, options), 'playing', { fade });
      if (this.#state === 'stopped') return this.#move(this.#at.frame, 'playing', { fade });
      this.#state = 'playing';
      return this.#post({ id: MUSIC, paused: false, fade });
    });
  }

  /**
   * Swaps the piece for another at the same position, with no click. A song keeps its row.
   * @param {unknown} source
   * @param {PlayOptions} [options] by default, those of the piece that it replaces
   */
  replace(source, options) {
    return this.#inTurn(async () => {
      const kept = (this.#next?.cue ?? this.#cue)?.options ?? {};
      this.#next = {
        fade: this.#fadeFrames(options),
        cue: await this.#cueFor(source, options ?? kept),
      };
      return this.#swap();
    });
  }

  /** @param {number} seconds */
  seek(seconds) {
    return this.#inTurn(() => {
      const rate = (this.#next?.cue ?? this.#cue)?.rate ?? 0;
      return this.#move(framesIn(seconds, 'the position', rate), this.#state);
    });
  }

  /** @param {Fade} [options] */
  pause(options) {
    const fade = this.#fadeFrames(options);
    this.#atOnceAndInTurn(() => {
      if (this.#state !== 'playing') return;
      this.#state = 'paused';
      this.#post({ id: MUSIC, paused: true, fade });
    });
  }

  /** Stops the music and goes back to its start. Effects play on. @param {Fade} [options] */
  stop(options) {
    const fade = this.#fadeFrames(options);
    this.#atOnceAndInTurn(() => {
      this.#rewind();
      this.#post({ id: MUSIC, stops: true, fade });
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
   * @returns {Promise<Controls & Effect>}
   */
  async playEffect(source, options = {}) {
    this.#wake();
    const context = this.#context;
    const id = ++this.#lastId;
    const isDue = (options.when ?? 0) < context.currentTime + STALE_MS / 1000;
    const canGoStale = isDue && !options.loop && context.state !== 'running' && !isOffline(context);
    const first = {
      id,
      fade: this.#fadeFrames(options),
      asked: canGoStale ? Date.now() : undefined,
    };
    this.#loading.add(first);
    const { order } = await this.#cueFor(source, options).finally(() =>
      this.#loading.delete(first),
    );
    /** @type {Promise<void>} */
    const ended = new Promise((resolve) => this.#endings.set(id, resolve));
    await this.#post({ ...order, ...first, bus: this.#volume * this.#effectsVolume });
    /** @param {Command} command */
    const send = (...command) => this.#post({ id, commands: [command] });
    return {
      ...this.#library.controlsFor(send, order.job, options),
      stop: (options) => this.#change(id, { stops: true }, options),
      pause: (options) => this.#change(id, { paused: true }, options),
      resume: (options) => this.#change(id, { paused: false }, options),
      ended,
    };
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

  /** Stops the effects that have been played so far. @param {Fade} [options] */
  stopEffects(options) {
    this.#change(EFFECTS, { stops: true }, options);
  }

  /** Holds the effects that have been played so far. Later ones play. @param {Fade} [options] */
  pauseEffects(options) {
    this.#change(EFFECTS, { paused: true }, options);
  }

  /** @param {Fade} [options] */
  resumeEffects(options) {
    this.#change(EFFECTS, { paused: false }, options);
  }

  /** Silences the player at once and frees all that it holds. The context stays open. */
  dispose() {
    this.stop();
    this.#end(new KilotoneError('option', 'the player is disposed'));
    this.node.disconnect();
  }

  #checkContext() {
    if (this.#context.state === 'closed')
      this.#end(new KilotoneError('platform', 'the context is closed'));
  }

  /** @param {KilotoneError} reason */
  #end(reason) {
    this.#state = 'stopped';
    this.#post();
    this.#life.abort(reason);
    for (const end of this.#endings.values()) end();
  }

  /** @param {Order} [order] */
  #post(order) {
    return this.#life.signal.aborted || this.#output.post(order);
  }

  /** @type {<Type extends keyof PlayerEvents>(type: Type, fields?: Omit<PlayerEvents[Type], keyof Event>) => void} */
  #emit(type, fields) {
    this.dispatchEvent(Object.assign(new Event(type), fields));
  }

  #wake() {
    const context = /** @type {AudioContext} */ (this.#context);
    if (context.state === 'running' || this.#settings.autoResume === false) return;
    // This fails for a context that is closed, and waits for one that may not start yet.
    if (!isOffline(context)) context.resume().catch(() => {});
  }

  /** The frames of a fade. @param {Fade} [options] */
  #fadeFrames(options) {
    return framesIn(options?.fade ?? 0, 'fade', this.#context.sampleRate);
  }

  /** @type {(id: number, changes: Partial<Order>, options?: Fade) => void} */
  #change(id, changes, options) {
    changes.fade = this.#fadeFrames(options);
    if (id === EFFECTS) for (const order of this.#loading) Object.assign(order, changes);
    this.#post({ id, ...changes });
  }

  #sendVolumes() {
    this.#post({ id: MUSIC, bus: this.#volume * this.#musicVolume });
    this.#post({ id: EFFECTS, bus: this.#volume * this.#effectsVolume });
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
    const { sampleRate } = this.#context;
    const cue = await makeCue(this.#library, source, options, sampleRate, this.#cue?.sounds);
    this.#checkContext();
    this.#life.signal.throwIfAborted();
    return cue;
  }

  /** @returns {unknown} */
  #swap() {
    const { frame, clock, peaks: hasSounded } = this.#at;
    if (!this.#next) return undefined;
    if (this.#state === 'playing' && clock && !hasSounded && Date.now() < this.#patientUntil) {
      return void setTimeout(() => this.#swap(), 10);
    }
    const { cue, fade } = this.#next;
    if (!this.#cue) return this.#go(cue, this.#state, { fade });
    const changes = { fade, since: clock, at: this.#cue.order.at };
    return this.#move(carryOver(frame, this.#cue, cue), this.#state, changes);
  }

  /** @type {(from: number, state: State, changes?: Partial<Order>) => unknown} */
  #move(from, state, changes) {
    const cue = this.#next?.cue ?? this.#cue;
    return cue && this.#go(cue, state, { from, at: 0, ...changes });
  }

  /** @type {(cue: Cue, state: State, changes: Partial<Order>) => unknown} */
  #go(cue, state, changes) {
    if (this.#life.signal.aborted) return undefined;
    const order = { ...cue.order, ...changes, id: -++this.#lastId };
    // A replacement keeps a start that is yet to come.
    cue.order.at = order.at;
    this.#cue = cue;
    this.#next = undefined;
    this.#state = state;
    this.#at = { id: order.id, frame: order.from, clock: order.since };
    this.#patientUntil = Date.now() + REPLACE_PATIENCE_MS;
    const meters = (this.#settings.meter && order.job.tracks) || 0;
    /** @type {Command[]} */
    const commands = [...this.#gains(), [DO_METER, 0, meters]];
    const bus = this.#volume * this.#musicVolume;
    const paused = state === 'paused';
    return state !== 'stopped' && this.#post({ ...order, paused, bus, meters, commands });
  }

  #rewind() {
    this.#state = 'stopped';
    this.#at = { id: MUSIC, frame: this.#cue?.start ?? 0 };
  }

  /** @param {Report} report */
  #hear(report) {
    const { id, frame, at = 0, error } = report;
    this.#endings.get(id)?.();
    this.#endings.delete(id);
    if (id === this.#at.id && this.#cue) {
      if (error) {
        this.stop();
      } else if (frame === undefined) {
        this.#rewind();
        this.#emit('ended');
      } else {
        for (const [start, row] of rowsBetween(this.#at.frame, frame, this.#cue))
          this.#announce({ ...row, time: (at - frame + start) / this.#context.sampleRate });
        this.#at = { ...report, frame };
      }
    }
    if (error) this.#emit('error', { error: new KilotoneError('limit', error) });
  }

  /** @param {import('./events.js').Row} row */
  #announce(row) {
    this.#rowQueue(async () => {
      if (!(await isHeard(this.#context, row.time, this.#life.signal))) return;
      this.#emit('row', row);
      if (row.beat % 1 === 0) this.#emit('beat', row);
    });
  }

  /** @type {(tracks: Set<number>, track: number, on: boolean) => void} */
  #mark(tracks, track, on) {
    if (on) tracks.add(track);
    else tracks.delete(track);
    this.#post({ id: MUSIC, commands: this.#gains() });
  }

  /** @returns {Command[]} */
  #gains() {
    return Array.from({ length: MAX_TRACKS }, (_, track) => {
      const isOn = this.#soloed.size ? this.#soloed.has(track) : !this.#muted.has(track);
      return [DO_TRACK_GAIN, track, Number(isOn)];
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
