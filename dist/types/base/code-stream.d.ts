/**
 * The same sort of node for sounds that are short, and so need no pump.
 * @param {string} player the source of a function that returns a buffer
 */
export function writeStarter(player: string): string;
export function writePump({ frames, rate, blockFrames, refill, sample }: {
    frames: Term;
    rate: Term;
    blockFrames: Term;
    refill: string;
    sample: string;
}): string;
import type { Term } from './code.js';
