/**
 * @param {MidiEvent[][]} tracks
 * @param {number} beatTicks
 * @param {number} end the tick that every track lasts until
 */
export function writeFile(tracks: MidiEvent[][], beatTicks: number, end: number): Uint8Array<ArrayBuffer>;
/** @import { MidiEvent } from './messages.js' */
/** The most that four bytes of a variable-length quantity hold. */
export const MAX_TICK: number;
/** @type {(value: number, length: number) => number[]} */
export const bigEndian: (value: number, length: number) => number[];
import type { MidiEvent } from './messages.js';
