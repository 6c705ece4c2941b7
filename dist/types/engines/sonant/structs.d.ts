/** @param {Song} song a plain one */
export function songToC([rowLen, tracks]: Song): string;
/** @param {{ instrument: number[], note: number, rowLen: number }} sound */
export function soundToC({ instrument, note, rowLen }: {
    instrument: number[];
    note: number;
    rowLen: number;
}): string;
import type { Song } from '../../song/score.js';
