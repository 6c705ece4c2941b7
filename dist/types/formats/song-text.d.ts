/** @import { Song } from '../song/score.js' */
/**
 * JSON for people to read and compare: whatever fits a line, or holds only numbers, stays on one.
 * @param {unknown} value
 * @returns {string}
 */
export function formatJson(value: unknown, indent?: string): string;
/** @param {import('../song/score.js').Instrument} instrument */
export function instrumentToJs(instrument: import("../song/score.js").Instrument): string;
/** The shortest array, with holes. @param {Song} song */
export function songToJs([rowLen, tracks, extras]: Song): string;
/** @param {Song} song a plain one */
export function songToC([rowLen, tracks]: Song): string;
/** @param {{ instrument: number[], note: number, rowLen: number }} sound */
export function soundToC({ instrument, note, rowLen }: {
    instrument: number[];
    note: number;
    rowLen: number;
}): string;
import type { Song } from '../song/score.js';
