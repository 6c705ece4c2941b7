/**
 * @param {unknown[]} song
 * @param {string[]} warnings
 * @returns {unknown[]} a song that is yet to be checked
 */
export function fromZzfxm([instruments, patterns, sequence, bpm, metadata]: unknown[], warnings: string[]): unknown[];
/**
 * @import { Channel, Step, Stretch } from './channels.js'
 * @import { Zzfx } from './instrument.js'
 */
export const DEFAULT_BPM: 125;
/** The note that has an instrument's own frequency. */
export const PLAIN_NOTE: 12;
export function rowLenAt(bpm: number): number;
