/**
 * Returns a copy in normal form: no holes, no defaults, the oldest version that holds it, and no
 * extras at all in a song that pl_synth can play.
 * @param {Engines} engines
 * @param {unknown[]} value
 * @param {string[]} warnings
 * @returns {Song}
 */
export function checkSong(engines: Engines, value: unknown[], warnings: string[]): Song;
/**
 * @import { Engines, InstrumentType } from './instruments.js'
 * @import { Instrument, Song, Track } from './score.js'
 */
export const SONG_VERSION: 2;
import type { Engines } from './instruments.js';
import type { Song } from './score.js';
