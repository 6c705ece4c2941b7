// Writes WAV files, whole or a block at a time.

import { wrongValue } from './check.js';
import { KilotoneError } from './error.js';

/** @typedef {'u8' | 's16' | 'f32'} SampleFormat */

/** @type {Record<SampleFormat, { type: typeof Uint8Array | typeof Int16Array | typeof Float32Array, tag: number }>} */
const FORMATS = {
  u8: { type: Uint8Array, tag: 1 },
  s16: { type: Int16Array, tag: 1 },
  f32: { type: Float32Array, tag: 3 },
};

export const SAMPLE_FORMATS = Object.keys(FORMATS);

export class WavEncoder {
  #format;
  #buffer = new ArrayBuffer(0);
  /** How many samples were past full scale, and the largest magnitude among them. */
  clipped = 0;
  peak = 0;

  /**
   * @param {{ rate: number, channels: number, frames: number }} shape
   * @param {SampleFormat} format
   */
  constructor({ rate, channels, frames }, format) {
    if (!SAMPLE_FORMATS.includes(format))
      throw wrongValue(format, 'format', 'u8, s16 or f32', 'option');
    this.#format = format;
    const { type, tag } = FORMATS[format];
    const frameBytes = channels * type.BYTES_PER_ELEMENT;
    const dataBytes = frames * frameBytes;
    /** The byte that makes the data's length even, if it is not. */
    this.trailer = new Uint8Array(dataBytes % 2);
    const isFloat = format === 'f32';
    const headerBytes = isFloat ? 58 : 44;
    const riffBytes = headerBytes - 8 + dataBytes + this.trailer.length;
    if (riffBytes >= 2 ** 32)
      throw new KilotoneError('limit', 'it is over the 4 GiB limit of a WAV file');

    /** @type {(text: string) => number[]} */
    const name = (text) => [...new TextEncoder().encode(text)];
    /** @type {(value: number) => number[]} */
    const u16 = (value) => [value & 255, (value >>> 8) & 255];
    /** @type {(value: number) => number[]} */
    const u32 = (value) => [...u16(value), ...u16(value >>> 16)];
    this.header = new Uint8Array(
      [
        [name('RIFF'), u32(riffBytes), name('WAVE')],
        [name('fmt '), u32(isFloat ? 18 : 16), u16(tag), u16(channels), u32(rate)],
        [u32(rate * frameBytes), u16(frameBytes), u16(8 * type.BYTES_PER_ELEMENT)],
        isFloat ? [u16(0), name('fact'), u32(4), u32(frames)] : [],
        [name('data'), u32(dataBytes)],
      ].flat(2),
    );
  }

  /**
   * @param {Float32Array[]} channels
   * @param {number} frames
   * @returns {Uint8Array<ArrayBuffer>} valid until the next call
   */
  encode(channels, frames) {
    const { type } = FORMATS[this.#format];
    const length = frames * channels.length * type.BYTES_PER_ELEMENT;
    if (this.#buffer.byteLength < length) this.#buffer = new ArrayBuffer(length);
    const out = new type(this.#buffer, 0, frames * channels.length);
    channels.forEach((samples, channel) => {
      if (out instanceof Float32Array) interleave(samples, frames, out, channel, channels.length);
      else this.#quantise(samples, frames, out, channel, channels.length);
    });
    return new Uint8Array(this.#buffer, 0, length);
  }

  /** @type {(samples: Float32Array, frames: number, out: Uint8Array | Int16Array, at: number, stride: number) => void} */
  #quantise(samples, frames, out, at, stride) {
    const scale = this.#format === 'u8' ? 128 : 32768;
    const offset = this.#format === 'u8' ? 128 : 0;
    for (let i = 0; i < frames; i++, at += stride) {
      let level = Math.floor(samples[i] * scale + 0.5);
      if (level >= scale || level < -scale) {
        const magnitude = Math.abs(samples[i]);
        if (magnitude > 1) this.clipped++;
        this.peak = Math.max(this.peak, magnitude);
        level = level < 0 ? -scale : scale - 1;
      }
      out[at] = level + offset;
    }
  }
}

/** @type {(samples: Float32Array, frames: number, out: Float32Array, at: number, stride: number) => void} */
function interleave(samples, frames, out, at, stride) {
  for (let i = 0; i < frames; i++, at += stride) out[at] = samples[i];
}

/**
 * The bytes of a WAV file. Integer formats clip.
 * @param {{ rate: number, channels: Float32Array[] }} audio what `render` returns
 * @param {{ format?: SampleFormat }} [options]
 */
export function toWav(audio, { format = 's16' } = {}) {
  if (!audio?.channels?.[0])
    throw wrongValue(audio, 'the audio', 'the result of `await render()`', 'option');
  const { rate, channels } = audio;
  const frames = channels[0].length;
  const encoder = new WavEncoder({ rate, channels: channels.length, frames }, format);
  const data = encoder.encode(channels, frames);
  const file = new Uint8Array(encoder.header.length + data.length + encoder.trailer.length);
  file.set(encoder.header);
  file.set(data, encoder.header.length);
  return file;
}
