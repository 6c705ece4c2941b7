// Sample buffers, which travel at the end of a SynthDef file. wasm/synthdef/buffer.h has their form.

import { joinBytes } from '../../base/bytes.js';
import { checkInteger, isRecord, wrongValue } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { MAX_INPUT_BYTES } from '../../base/limits.js';
import { checkSound } from './input.js';

/** @typedef {{ channels: number, rate: number, frames: number, bytes: Uint8Array }} StoredBuffer */

const TAG = 0x6b746266; // "ktbf"
const HEAD_BYTES = 12;
const FOOT_BYTES = 8;
const LAST_BUFFER = 1023;

/** @param {Uint8Array} bytes */
const viewOf = (bytes) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** @param {Uint8Array} bytes */
export const hasBuffers = (bytes) =>
  bytes.length >= FOOT_BYTES && viewOf(bytes).getUint32(bytes.length - 4) === TAG;

/**
 * The file as sclang wrote it, and the buffers after it by number. The core checks them.
 * @param {Uint8Array} bytes
 */
export function splitBuffers(bytes) {
  /** @type {Map<number, StoredBuffer>} */
  const buffers = new Map();
  if (!hasBuffers(bytes)) return { file: bytes, buffers };
  const view = viewOf(bytes);
  const end = bytes.length - FOOT_BYTES;
  const start = view.getUint32(end);
  for (let at = start; at + HEAD_BYTES <= end; ) {
    const [channels, width] = bytes.subarray(at + 2);
    const [rate, frames] = [view.getUint32(at + 4), view.getUint32(at + 8)];
    const next = at + HEAD_BYTES + frames * channels * width;
    buffers.set(view.getUint16(at), { channels, rate, frames, bytes: bytes.subarray(at, next) });
    at = next;
  }
  return { file: bytes.subarray(0, start), buffers };
}

/** @param {number} sample */
const fitsInt16 = (sample) => sample >= -1 && sample < 1 && Number.isInteger(sample * 32768);

/**
 * In 16 bits, unless that would lose something.
 * @param {number} number
 * @param {import('./input.js').Sound} sound
 */
function encodeBuffer(number, sound) {
  const { rate, channels } = checkSound(sound, `buffer ${number}`, 1);
  const frames = channels[0].length;
  const isShort = channels.every((one) => one.every(fitsInt16));
  const width = isShort ? 2 : 4;
  const bytes = new Uint8Array(HEAD_BYTES + frames * channels.length * width);
  const view = viewOf(bytes);
  view.setUint16(0, number);
  bytes.set([channels.length, width], 2);
  view.setUint32(4, Math.round(rate));
  view.setUint32(8, frames);
  for (let frame = 0, at = HEAD_BYTES; frame < frames; frame++) {
    for (const samples of channels) {
      if (isShort) view.setInt16(at, samples[frame] * 32768, true);
      else view.setFloat32(at, samples[frame], true);
      at += width;
    }
  }
  return { channels: channels.length, rate, frames, bytes };
}

/** @type {(file: Uint8Array, buffers: Map<number, StoredBuffer>) => Uint8Array} */
export function joinBuffers(file, buffers) {
  if (!buffers.size) return file;
  const foot = new Uint8Array(FOOT_BYTES);
  viewOf(foot).setUint32(0, file.length);
  viewOf(foot).setUint32(4, TAG);
  const whole = joinBytes([file, ...[...buffers.values()].map(({ bytes }) => bytes), foot]);
  if (whole.length <= MAX_INPUT_BYTES) return whole;
  throw new KilotoneError('limit', 'with its buffers it is over the limit of 32 MiB');
}

/**
 * The file with these buffers, beside any of other numbers that it has.
 * @param {Uint8Array} bytes
 * @param {import('../../core/options.js').Options['buffer']} sounds
 */
export function withBuffers(bytes, sounds = {}) {
  if (!isRecord(sounds) || ArrayBuffer.isView(sounds)) {
    throw wrongValue(sounds, 'buffer', 'an object of numbers and WAV files', 'option');
  }
  if (!Object.keys(sounds).length) return bytes;
  const { file, buffers } = splitBuffers(bytes);
  for (const [key, sound] of Object.entries(sounds)) {
    const given = /^\d+$/.test(key) ? Number(key) : key;
    const number = checkInteger(given, "a buffer's number", 0, LAST_BUFFER, 'option');
    buffers.set(number, encodeBuffer(number, sound));
  }
  return joinBuffers(file, buffers);
}
