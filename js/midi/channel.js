// One MIDI channel, as a synthesizer keeps it: its keys, its pedal and its controllers.

import { MAX_SLIDE } from '../song/cells.js';
import * as midi from './messages.js';

/**
 * A value through time, from tick 0. No two points in a row have the same value.
 * @typedef {{ tick: number, value: number }[]} Curve
 *
 * @typedef {object} PlayedNote
 * @property {number} start
 * @property {number} end with the pedal; Infinity while the key is down
 * @property {number} key
 * @property {number} velocity
 * @property {number} program
 * @property {boolean} isDrum
 * @property {number} track of the file
 * @property {number} byte
 * @property {Channel} channel
 * @property {number} owed key-ups that may yet come: two if the key was struck while it was down
 * @property {number} [doubtfulEnd] a key-up that was taken for that of the note before
 */

/** Controllers that a song has nothing for. @type {Record<number, string>} */
const LEFT_OUT = {
  1: 'modulation',
  65: 'portamento',
  66: 'the sostenuto pedal',
  67: 'the soft pedal',
  91: 'reverb',
  93: 'chorus',
};

const [BEND_RANGE, FINE_TUNING, COARSE_TUNING] = [0, 1, 2];
const NO_PARAMETER = 0x3fff;
const LOCAL_CONTROL = 122;

/** @type {(curve: Curve, tick: number, value: number) => void} */
export function setPoint(curve, tick, value) {
  if (curve.at(-1)?.tick === tick) curve.pop();
  if (curve.at(-1)?.value !== value) curve.push({ tick, value });
}

export class Channel {
  program = 0;
  bank = 0;
  volume = 100;
  expression = 127;
  wheel = 0; // -1 to 1
  isPedalDown = false;
  parameter = NO_PARAMETER;
  /** The registered parameters, of 14 bits each. */
  parameters = [midi.USUAL_BEND_RANGE << 7, midi.BEND_CENTRE, midi.BEND_CENTRE];

  /** @type {Curve} */
  gains = [{ tick: 0, value: midi.gainOf(this.volume) }];
  /** @type {Curve} */
  pans = [{ tick: 0, value: 0 }];
  /** In semitones, with the tuning. @type {Curve} */
  bends = [{ tick: 0, value: 0 }];

  /** The latest note of each key, by track and key: two hands may share a channel. @type {Map<number, PlayedNote>} */
  latest = new Map();
  /** The same, whatever the track. @type {PlayedNote[]} */
  latestOfKey = [];
  /** @type {Set<PlayedNote>} */
  down = new Set();
  /** @type {Set<PlayedNote>} */
  pedalled = new Set();

  /**
   * @param {number} number 0 to 15
   * @param {number} overlapTicks how late the key-up of a repeated note may be
   * @param {Set<string>} leftOut
   */
  constructor(number, overlapTicks, leftOut) {
    this.number = number;
    this.isDrum = number === midi.DRUM_CHANNEL;
    this.overlapTicks = overlapTicks;
    this.leftOut = leftOut;
  }

  /** @param {import('./read-file.js').FileEvent} event */
  keyDown({ tick, data, track, byte }) {
    const [key, velocity] = [data[0], data[1]];
    const before = this.latest.get(track * 128 + key);
    const owed = before && this.down.has(before) ? 2 : 1;
    if (before && (this.down.delete(before) || this.pedalled.delete(before))) before.end = tick;
    const { program, isDrum } = this;
    /** @type {PlayedNote} */
    const note = {
      start: tick,
      end: Infinity,
      key,
      velocity,
      program,
      isDrum,
      track,
      byte,
      channel: this,
      owed,
    };
    this.latest.set(track * 128 + key, note);
    this.latestOfKey[key] = note;
    this.down.add(note);
    return note;
  }

  /** @param {import('./read-file.js').FileEvent} event */
  keyUp({ tick, data, track }) {
    const note = this.latest.get(track * 128 + data[0]) ?? this.latestOfKey[data[0]];
    if (!note?.owed) return;
    note.owed--;
    if (note.owed && tick - note.start <= this.overlapTicks) note.doubtfulEnd = tick;
    else this.release(note, tick);
  }

  /** @type {(note: PlayedNote, tick: number) => void} */
  release(note, tick) {
    note.end = tick;
    this.down.delete(note);
    if (this.isPedalDown && !note.isDrum) this.pedalled.add(note);
  }

  /** @param {number} tick */
  endPedalled(tick) {
    for (const note of this.pedalled) note.end = tick;
    this.pedalled.clear();
  }

  /** Ends what still sounds when the file does. @param {number} tick */
  finish(tick) {
    for (const note of this.down) note.end = note.doubtfulEnd ?? tick;
    this.endPedalled(tick);
  }

  /** @type {(tick: number, wheel?: number) => void} */
  bend(tick, wheel = this.wheel) {
    this.wheel = wheel;
    const range = (this.parameters[BEND_RANGE] >> 7) + (this.parameters[BEND_RANGE] & 127) / 100;
    const fine = this.parameters[FINE_TUNING] / midi.BEND_CENTRE - 1;
    const coarse = (this.parameters[COARSE_TUNING] >> 7) - 64;
    const semitones = midi.clamp(wheel * range + fine + coarse, -MAX_SLIDE, MAX_SLIDE);
    setPoint(this.bends, tick, midi.roundTo(semitones, 2));
  }

  /** @type {(tick: number, controller: number, value: number) => void} */
  enterData(tick, controller, value) {
    const old = this.parameters[this.parameter];
    if (old !== undefined) {
      this.parameters[this.parameter] =
        controller === midi.DATA ? value << 7 : (old & ~127) | value;
      this.bend(tick);
    } else if (this.parameter !== NO_PARAMETER) this.leftOut.add("a synthesizer's own parameters");
  }

  /** @type {(tick: number, controller: number, value: number) => void} */
  control(tick, controller, value) {
    switch (controller) {
      case midi.BANK:
        this.bank = value;
        return;
      case midi.VOLUME:
        this.volume = value;
        break;
      case midi.EXPRESSION:
        this.expression = value;
        break;
      case midi.PAN:
        return setPoint(this.pans, tick, midi.panOf(value));
      case midi.PEDAL:
        this.isPedalDown = value >= 64;
        if (!this.isPedalDown) this.endPedalled(tick);
        return;
      case midi.REGISTERED:
        this.parameter = (value << 7) | (this.parameter & 127);
        return;
      case midi.REGISTERED_FINE:
        this.parameter = (this.parameter & 0x3f80) | value;
        return;
      case midi.UNREGISTERED:
      case midi.UNREGISTERED_FINE:
        this.parameter = -1;
        return;
      case midi.DATA:
      case midi.DATA_FINE:
        return this.enterData(tick, controller, value);
      case midi.RESET:
        this.expression = 127;
        this.parameter = NO_PARAMETER;
        this.control(tick, midi.PEDAL, 0);
        this.bend(tick, 0);
        break;
      default:
        return this.otherControl(tick, controller, value);
    }
    setPoint(this.gains, tick, midi.gainOf((this.volume * this.expression) / 127));
  }

  /** @type {(tick: number, controller: number, value: number) => void} */
  otherControl(tick, controller, value) {
    if (controller < midi.SOUND_OFF) {
      const isFine = controller >= 32 && controller < 64;
      if (value && !isFine) this.leftOut.add(LEFT_OUT[controller] ?? `controller ${controller}`);
    } else if (controller !== LOCAL_CONTROL) {
      // A note of this very tick is from another track, which did not mean to be cut off.
      for (const note of this.down) if (note.start < tick) this.release(note, tick);
      if (controller === midi.SOUND_OFF) this.endPedalled(tick);
    }
  }
}
