// Tells of a piece that would give nothing to hear.

import { GET_CHANNELS, GET_EFFORT, GET_FRAMES, GET_RATE } from './abi.js';
import { READ_FRAMES } from './core.js';

/** @import { Stream } from './core.js' */

export const NO_LENGTH = 'it has no length';
export const NO_SOUND = 'it makes no sound';

// What rounds to 0 in 16 bits.
const SILENT_LEVEL = 2 ** -16;
const BLOCK_FRAMES = 512;
const [LEAST_SECONDS, MOST_SECONDS] = [5, 20];

// Each is about a third of a second of work.
const MOST_EFFORT = 4e8;
const MOST_SLICES = 3000;

/**
 * @param {Float32Array[]} channels
 * @param {number} frames
 */
export const hasSound = (channels, frames) =>
  channels.some((samples) => samples.subarray(0, frames).some((x) => Math.abs(x) >= SILENT_LEVEL));

/**
 * Reads up to the first sound, or as far as a bounded amount of work takes it.
 * @param {Stream} stream just opened
 * @param {number} [seconds] where the piece is cut
 * @returns {string[]} a warning, or none
 */
export function silenceWarnings(stream, seconds = Infinity) {
  const rate = stream.get(GET_RATE);
  if (!stream.get(GET_FRAMES) || !seconds) return [NO_LENGTH];
  for (let slices = 0; stream.prepare(); slices++) if (slices > MOST_SLICES) return [];
  const { floats, scratch } = stream.core;
  const channels = Array.from({ length: stream.get(GET_CHANNELS) }, (_, i) =>
    floats.subarray(scratch / 4 + i * READ_FRAMES),
  );
  let position = 0;
  while (
    position < MOST_SECONDS * rate &&
    (position + BLOCK_FRAMES) * stream.get(GET_EFFORT) < MOST_EFFORT
  ) {
    const frames = stream.read(Math.min(BLOCK_FRAMES, Math.round(seconds * rate) - position));
    if (!frames) return [position ? NO_SOUND : NO_LENGTH];
    if (hasSound(channels, frames)) return [];
    position += frames;
  }
  const searched = Math.floor(position / rate);
  // Many pieces start with a rest, so a short search shows nothing.
  return searched < LEAST_SECONDS ? [] : [`${NO_SOUND} in its first ${searched} seconds`];
}
