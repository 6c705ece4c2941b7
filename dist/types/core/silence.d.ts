/**
 * Reads up to the first sound, or as far as a bounded amount of work takes it.
 * @param {Stream} stream just opened
 * @param {number} [seconds] where the piece is cut
 * @returns {string[]} a warning, or none
 */
export function silenceWarnings(stream: Stream, seconds?: number): string[];
/** @import { Stream } from './core.js' */
export const NO_LENGTH: "it has no length";
export const NO_SOUND: "it makes no sound";
export function hasSound(channels: Float32Array[], frames: number): boolean;
import type { Stream } from './core.js';
