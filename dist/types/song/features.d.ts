/**
 * The version of the oldest image that sounds as a song does.
 * @param {Engines} engines
 * @param {Song} song
 */
export function imageVersionOf(engines: Engines, song: Song): 1 | 2;
/**
 * Gives a song, which is otherwise in normal form, the oldest version that holds it; or no extras
 * at all, if it is a plain pl_synth song.
 * @param {Engines} engines
 * @param {Song} song
 * @returns {Song}
 */
export function inOldestForm(engines: Engines, song: Song): Song;
export function extensionsOf([instrument, , patterns, extras]: Track): string[];
export function songExtensionsOf([rowLen, , extras]: Song): string[];
export function hasRichRows([, , patterns]: Track): boolean;
import type { Engines } from './instruments.js';
import type { Song } from './score.js';
import type { Track } from './score.js';
