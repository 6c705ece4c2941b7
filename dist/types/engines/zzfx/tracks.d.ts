/**
 * @param {Part[]} parts
 * @param {number[]} stepRows
 * @param {string[]} warnings
 */
export function tracksOf(parts: Part[], stepRows: number[], warnings: string[]): unknown[][];
export function tidy(value: number): number;
export type Stretch = import("./channels.js").Stretch & {
    channel: number;
};
/**
 * all that one instrument plays
 */
export type Part = {
    instrument: Zzfx;
    name: string;
    stretches: Stretch[];
    transpose: number;
};
/**
 * a track to be
 */
export type Staff = {
    part: Part;
    pan: number;
    scale: number;
    columns: Stretch[][];
};
import type { Zzfx } from './instrument.js';
