/**
 * @param {unknown} value
 * @param {string} place
 * @param {string[]} warnings
 * @returns {TrackExtras}
 */
export function checkTrackExtras(value: unknown, place: string, warnings: string[]): TrackExtras;
/**
 * What a track has that pl_synth cannot play.
 * @param {Track} track
 */
export function extensionsOf([instrument, , patterns, extras]: Track): string[];
/**
 * Returns a copy in normal form: no holes, no defaults among the extras, and no extras at all in a
 * song that pl_synth can play.
 * @param {unknown[]} value
 * @param {string[]} warnings
 * @returns {Song}
 */
export function checkSong(value: unknown[], warnings: string[]): Song;
/** @import { Song, SongExtras, Track, TrackExtras } from './score.js' */
export const SONG_VERSION: 1;
export const MAX_VOLUME: 16;
export const MAX_TITLE_LENGTH: 200;
export function rowsOf(tracks: Track[]): number;
import type { TrackExtras } from './score.js';
import type { Track } from './score.js';
import type { Song } from './score.js';
