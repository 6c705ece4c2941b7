/**
 * Plays a list of notes. `noteAt` gives the frames until the next note, the gain's columns, and what
 * makes the sound. A sound is made a block at a time, as its first note needs it, and then kept.
 * @param {Record<string, Term>} gain the terms of the notes' volumes and cuts
 * @param {string[]} columns those that `noteAt` gives
 * @param {Motion} motion
 * @param {{ loops: boolean, forgets: boolean }} needs
 */
export function writeNotesPlayer({ volume, cutAt, fadeFrames }: Record<string, Term>, columns: string[], motion: Motion, needs: {
    loops: boolean;
    forgets: boolean;
}): string;
/**
 * @import { Term } from '../../base/code.js'
 * @import { Routine } from '../../engines/generator.js'
 * @import { Motion } from './moments.js'
 */
export const BLOCK_FRAMES: 1024;
export const BLOCK_LENGTH: number;
/** A pan only ever turns one side down. @type {(volume: number, pan: number) => number[]} */
export const sideLevels: (volume: number, pan: number) => number[];
/** For a track whose commands move its volume or its pan. @type {Routine} */
export const faderRoutine: Routine;
export function writeMix(isPanned: boolean): string;
import type { Term } from '../../base/code.js';
import type { Motion } from './moments.js';
import type { Routine } from '../../engines/generator.js';
