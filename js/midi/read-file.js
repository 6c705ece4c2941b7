// The chunks and events of a Standard MIDI File. Damage ends a track, and the next is looked for.

import { KilotoneError } from '../base/error.js';
import { END_OF_TRACK, ESCAPE, EXCLUSIVE, META, PRESSURE, PROGRAM } from './messages.js';

/**
 * @typedef {import('./messages.js').MidiEvent & { byte: number, track: number }} FileEvent
 *
 * @typedef {object} MidiFile
 * @property {number} format
 * @property {number} beatTicks ticks a quarter note; in a file timed by SMPTE frames, a half second
 * @property {boolean} heedsTempo
 * @property {FileEvent[][]} tracks
 * @property {KilotoneError[]} faults the damage that was read past
 */

const MAX_EVENTS = 2 ** 20;
const HEADER_BYTES = 14;
const CHUNK_HEAD_BYTES = 8;

/** The data bytes of the messages F1 to F3, which belong on a cable and not in a file. */
const CABLE_DATA_BYTES = [0, 1, 2, 1];

/** @type {(bytes: Uint8Array, at: number) => string} */
const tagAt = (bytes, at) => String.fromCharCode(...bytes.subarray(at, at + 4));

/** @type {(bytes: Uint8Array, at: number, length: number) => number} */
const numberAt = (bytes, at, length) =>
  bytes.subarray(at, at + length).reduce((value, byte) => value * 256 + byte, 0);

/** @type {(byte: number, cause: string, code?: import('../base/error.js').ErrorCode) => KilotoneError} */
export const faultAt = (byte, cause, code = 'invalid') =>
  new KilotoneError(code, `byte ${byte}: ${cause}`);

/**
 * Where a tag next stands, or else the file's length.
 * @type {(bytes: Uint8Array, tag: string, from: number) => number}
 */
function findTag(bytes, tag, from) {
  const codes = [...tag].map((letter) => letter.charCodeAt(0));
  for (let at = from; at + codes.length <= bytes.length; at++) {
    if (bytes[at] === codes[0] && codes.every((code, i) => bytes[at + i] === code)) return at;
  }
  return bytes.length;
}

/** Whether it starts as a MIDI file does, bare or in RIFF's wrapper. @param {Uint8Array} bytes */
export const isMidi = (bytes) =>
  tagAt(bytes, 0) === 'MThd' || tagAt(bytes, 0) + tagAt(bytes, 8) === 'RIFFRMID';

/**
 * Where the MIDI data ends: a RIFF file may go on with tags or samples.
 * @param {Uint8Array} bytes
 * @param {number} start of the header
 */
function endOfData(bytes, start) {
  if (start < CHUNK_HEAD_BYTES || tagAt(bytes, start - CHUNK_HEAD_BYTES) !== 'data')
    return bytes.length;
  return start + new DataView(bytes.buffer, bytes.byteOffset).getUint32(start - 4, true);
}

class TrackReader {
  /** @type {FileEvent[]} */
  events = [];
  tick = 0;
  runningStatus = 0;

  /**
   * @param {Uint8Array} bytes the file, up to the track's end
   * @param {number} at
   * @param {number} track from 0
   * @param {(byte: number, cause: string) => void} report takes a fault that the track survives
   */
  constructor(bytes, at, track, report) {
    this.bytes = bytes;
    this.at = at;
    this.track = track;
    this.report = report;
  }

  /** Moves on, and returns where it was. @param {number} length */
  skip(length) {
    if (this.at + length > this.bytes.length) {
      throw faultAt(this.bytes.length, `track ${this.track + 1} is cut short`, 'truncated');
    }
    this.at += length;
    return this.at - length;
  }

  byte() {
    return this.bytes[this.skip(1)];
  }

  quantity() {
    for (let i = 0, value = 0; i < 4; i++) {
      const byte = this.byte();
      value = value * 128 + (byte & 127);
      if (byte < 128) return value;
    }
    throw faultAt(this.at - 4, `a number in track ${this.track + 1} is over four bytes long`);
  }

  value() {
    const byte = this.byte();
    if (byte > 127) this.report(this.at - 1, `a value in track ${this.track + 1} is over 127`);
    return Math.min(byte, 127);
  }

  /** @returns {FileEvent | undefined} */
  event() {
    const byte = this.at;
    this.tick += this.quantity();
    const { tick, track } = this;
    let status = this.byte();
    if (status === 0xff || status === EXCLUSIVE || status === ESCAPE) {
      const type = status === 0xff ? META + this.byte() : status;
      const data = this.bytes.subarray(this.skip(this.quantity()), this.at);
      return { tick, type, channel: 0, data, byte, track };
    }
    if (status > EXCLUSIVE) {
      this.report(this.at - 1, `track ${track + 1} has the stray status ${status.toString(16)}`);
      this.skip(CABLE_DATA_BYTES[status - EXCLUSIVE] ?? 0);
      return undefined;
    }
    // The standard lets a meta event end a running status, but many files carry it on.
    if (status < 128) {
      this.at--;
      status = this.runningStatus;
      if (!status) throw faultAt(this.at, `an event in track ${track + 1} has no status`);
    }
    this.runningStatus = status;
    const type = status & 0xf0;
    const data = [this.value(), type === PROGRAM || type === PRESSURE ? 0 : this.value()];
    return { tick, type, channel: status & 15, data, byte, track };
  }

  /** @param {number} most events */
  read(most) {
    while (this.at < this.bytes.length) {
      const event = this.event();
      if (event && this.events.push(event) > most) {
        throw faultAt(event.byte, `it is over the limit of ${MAX_EVENTS} events`, 'limit');
      }
      if (event?.type === END_OF_TRACK) return;
    }
  }
}

/** @param {string} text */
const isTag = (text) => /^[\w ]{4}$/.test(text);

/**
 * The end that a chunk states, if the file ends there or has another chunk.
 * @param {Uint8Array} bytes
 * @param {number} at
 */
function soundEnd(bytes, at) {
  const end = at + CHUNK_HEAD_BYTES + numberAt(bytes, at + 4, 4);
  return end === bytes.length || isTag(tagAt(bytes, end)) ? end : undefined;
}

/**
 * @param {Uint8Array} bytes
 * @param {number} from
 * @param {number} count that the header states
 */
function readTracks(bytes, from, count) {
  /** @type {FileEvent[][]} */
  const tracks = [];
  /** @type {KilotoneError[]} */
  const faults = [];
  /** @type {(byte: number, cause: string, code?: 'truncated') => void} */
  const report = (byte, cause, code) => {
    if (faults.length < 2) faults.push(faultAt(byte, cause, code));
  };
  let room = MAX_EVENTS;
  for (let at = from; at + CHUNK_HEAD_BYTES <= bytes.length && tracks.length < 0xffff; ) {
    const stated = soundEnd(bytes, at);
    if (tagAt(bytes, at) !== 'MTrk') {
      // Chunks of other kinds are allowed, and so is padding after the last track.
      const isChunk = stated && isTag(tagAt(bytes, at));
      if (!isChunk && tracks.length < count) report(at, 'expected a track');
      at = stated ?? findTag(bytes, 'MTrk', at + 1);
      continue;
    }
    const start = at + CHUNK_HEAD_BYTES;
    const end = stated ?? findTag(bytes, 'MTrk', start);
    const reader = new TrackReader(bytes.subarray(0, end), start, tracks.length, report);
    try {
      reader.read(room);
    } catch (error) {
      if (!(error instanceof KilotoneError) || error.code === 'limit') throw error;
      if (faults.length < 2) faults.push(error);
    }
    const length = numberAt(bytes, at + 4, 4);
    const name = `track ${tracks.push(reader.events)}`;
    const isEnded = reader.events.at(-1)?.type === END_OF_TRACK;
    if (!faults.length && reader.at !== start + length) {
      if (!isEnded && start + length > end) report(end, `${name} is cut short`, 'truncated');
      else report(at + 4, `${name} has ${reader.at - start} bytes, and not the ${length} stated`);
    }
    room -= reader.events.length;
    // A length that is too great may have swallowed the next track.
    at = isEnded ? Math.min(end, findTag(bytes.subarray(0, end), 'MTrk', reader.at)) : end;
  }
  if (tracks.length < count && !faults.length) {
    report(bytes.length, `it ends after ${tracks.length} of its ${count} tracks`, 'truncated');
  }
  return { tracks, faults };
}

/**
 * @param {Uint8Array} file
 * @returns {MidiFile}
 */
export function readFile(file) {
  // RIFF and MacBinary put a header of their own first.
  const start = findTag(file, 'MThd', 0);
  if (start === file.length) throw faultAt(0, 'expected MThd, the header of a MIDI file');
  const bytes = file.subarray(0, Math.max(endOfData(file, start), start + HEADER_BYTES));
  if (bytes.length < start + HEADER_BYTES) {
    throw faultAt(bytes.length, 'the MIDI header is cut short', 'truncated');
  }
  const [format, count, division] = [8, 10, 12].map((at) => numberAt(bytes, start + at, 2));
  if (format > 2) {
    throw faultAt(start + 8, `the MIDI format is ${format}; expected 0, 1 or 2`, 'unsupported');
  }
  const heedsTempo = division < 0x8000;
  const frameRate = 256 - (division >> 8);
  const secondTicks = (frameRate === 29 ? 30000 / 1001 : frameRate) * (division & 255);
  const beatTicks = heedsTempo ? division : secondTicks / 2;
  if (!beatTicks) throw faultAt(start + 12, 'the time division is 0');
  const isPlain = tagAt(bytes, start + HEADER_BYTES) === 'MTrk';
  const first = Math.max((!isPlain && soundEnd(bytes, start)) || 0, start + HEADER_BYTES);
  return { format, beatTicks, heedsTempo, ...readTracks(bytes, first, count) };
}
