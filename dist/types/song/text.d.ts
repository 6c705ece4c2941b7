export function withoutTrailingZeros<T>(list: T[]): T[];
/** @param {import('./score.js').Instrument} instrument */
export function instrumentToJs(instrument: import("./score.js").Instrument): string;
/** The shortest array, with holes. @param {Song} song */
export function songToJs([rowLen, tracks, extras]: Song): string;
/** @param {Song} song */
export function songToJson(song: Song): string;
import type { Song } from './score.js';
