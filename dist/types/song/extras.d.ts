/**
 * @param {Engines} engines
 * @param {unknown} value
 * @param {string} place
 * @param {string[]} warnings
 * @returns {TrackExtras}
 */
export function checkTrackExtras(engines: Engines, value: unknown, place: string, warnings: string[]): TrackExtras;
/**
 * The version is left to be settled, and the loop row to be held against the song's length.
 * @param {Engines} engines
 * @param {unknown} value
 * @param {string[]} warnings
 * @returns {SongExtras}
 */
export function checkSongExtras(engines: Engines, value: unknown, warnings: string[]): SongExtras;
/**
 * @import { Engines } from './instruments.js'
 * @import { SongExtras, TrackExtras } from './score.js'
 */
export const MAX_TITLE_LENGTH: 200;
export const MAX_SWING: 0.9;
export const LEAST_TUNING: number;
export const MOST_TUNING: number;
export const MAX_SECONDS: 1000000000;
import type { Engines } from './instruments.js';
import type { TrackExtras } from './score.js';
import type { SongExtras } from './score.js';
