/**
 * @param {{ notes: PlayedNote[], loopFrames?: number }} lane
 * @param {(note: PlayedNote) => (Term | undefined)[]} cellsOf
 */
export function writeLane({ notes, loopFrames }: {
    notes: PlayedNote[];
    loopFrames?: number;
}, cellsOf: (note: PlayedNote) => (Term | undefined)[]): string;
import type { PlayedNote } from './graph.js';
import type { Term } from '../../base/code.js';
