// Reads WAV files: integer samples of 8 to 32 bits and floats of 32 or 64.

import { KilotoneError } from './error.js';

const INTEGER = 1;
const FLOAT = 3;
const EXTENSIBLE = 0xfffe;
const NO_SIZE = 0xffffffff;

/** By tag and bits. @type {Record<string, (view: DataView, at: number) => number>} */
const DECODERS = {
  [`${INTEGER} 8`]: (view, at) => view.getUint8(at) / 128 - 1,
  [`${INTEGER} 16`]: (view, at) => view.getInt16(at, true) / 2 ** 15,
  [`${INTEGER} 24`]: (view, at) =>
    (view.getInt16(at + 1, true) * 256 + view.getUint8(at)) / 2 ** 23,
  [`${INTEGER} 32`]: (view, at) => view.getInt32(at, true) / 2 ** 31,
  [`${FLOAT} 32`]: (view, at) => view.getFloat32(at, true),
  [`${FLOAT} 64`]: (view, at) => view.getFloat64(at, true),
};

/**
 * @param {Uint8Array} bytes
 * @param {number} at
 */
const tagAt = (bytes, at) => String.fromCharCode(...bytes.subarray(at, at + 4));

/**
 * Programs that write to a pipe cannot know the size of the data, and give 0 or too much. An RF64
 * file has it in a chunk of its own.
 * @param {Uint8Array} bytes
 * @param {number} start of the data
 * @param {number} stated
 */
function dataLength(bytes, start, stated) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const sizes = tagAt(bytes, 0) === 'RF64' ? findChunk(bytes, 'ds64') : undefined;
  const isInSizes = sizes && sizes.byteLength >= 16 && (stated === NO_SIZE || !stated);
  const length = isInSizes ? Number(sizes.getBigUint64(8, true)) : stated;
  // A file that is truly empty may go on with another chunk.
  const isChunkNext =
    start + 8 <= bytes.length &&
    /^[\w ]{4}$/.test(tagAt(bytes, start)) &&
    start + 8 + view.getUint32(start + 4, true) <= bytes.length;
  return length || isChunkNext ? length : Infinity;
}

/**
 * A chunk that runs past the end is cut there.
 * @param {Uint8Array} bytes
 * @param {string} tag
 * @returns {DataView | undefined}
 */
function findChunk(bytes, tag) {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  for (let at = 12; at + 8 <= bytes.length; ) {
    const start = at + 8;
    const stated = view.getUint32(at + 4, true);
    if (tagAt(bytes, at) === tag) {
      const length = tag === 'data' ? dataLength(bytes, start, stated) : stated;
      return new DataView(
        bytes.buffer,
        bytes.byteOffset + start,
        Math.min(length, bytes.length - start),
      );
    }
    at = start + stated + (stated % 2);
  }
  return undefined;
}

/**
 * @param {Uint8Array} bytes
 * @param {string} place
 */
export function fromWav(bytes, place) {
  if (!['RIFF', 'RF64'].includes(tagAt(bytes, 0)) || tagAt(bytes, 8) !== 'WAVE') {
    throw new KilotoneError('invalid', `${place} is not a WAV file`);
  }
  const format = findChunk(bytes, 'fmt ');
  const data = findChunk(bytes, 'data');
  if (!format || !data || format.byteLength < 16) {
    throw new KilotoneError('truncated', `${place} is cut short before its samples`);
  }
  const isExtensible = format.getUint16(0, true) === EXTENSIBLE && format.byteLength >= 26;
  const tag = format.getUint16(isExtensible ? 24 : 0, true);
  const channelCount = format.getUint16(2, true);
  const sampleBytes = Math.ceil(format.getUint16(14, true) / 8);
  const decode = DECODERS[`${tag} ${sampleBytes * 8}`];
  if (!decode) {
    throw new KilotoneError(
      'unsupported',
      `${place} has WAV format ${tag} with ${sampleBytes * 8} bits; expected PCM or float samples`,
    );
  }
  const frameBytes = channelCount * sampleBytes;
  const channels = Array.from({ length: channelCount }, (_, channel) => {
    const samples = new Float32Array(Math.floor(data.byteLength / frameBytes));
    for (let i = 0; i < samples.length; i++) {
      samples[i] = decode(data, i * frameBytes + channel * sampleBytes);
    }
    return samples;
  });
  return { rate: format.getUint32(4, true), channels };
}
