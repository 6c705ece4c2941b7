// Tells of a piece that would give nothing to hear.

/** @import { Reader } from './reader.js' */

export const NO_LENGTH = 'it has no length';
export const NO_SOUND = 'it makes no sound';

// What rounds to 0 in 16 bits.
const SILENT_LEVEL = 2 ** -16;
const BLOCK_FRAMES = 2048;
const MOST_SECONDS = 20;

/**
 * @param {Float32Array[]} channels
 * @param {number} frames
 */
export const hasSound = (channels, frames) =>
  channels.some((samples) => samples.subarray(0, frames).some((x) => Math.abs(x) >= SILENT_LEVEL));

/**
 * Reads up to the first sound.
 * @param {Reader} reader
 * @returns {string[]} a warning, or none
 */
export function silenceWarnings(reader) {
  const channels = Array.from({ length: reader.channels }, () => new Float32Array(BLOCK_FRAMES));
  while (reader.position < MOST_SECONDS * reader.rate) {
    const frames = reader.read(channels);
    if (!frames) return [reader.position ? NO_SOUND : NO_LENGTH];
    if (hasSound(channels, frames)) return [];
  }
  return [`${NO_SOUND} in its first ${MOST_SECONDS} seconds`];
}
