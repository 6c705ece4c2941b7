/**
 * The fewest rows a beat that nearly all notes start on. What was played by hand gets four.
 * @param {Performance} performance
 */
export function chooseBeatRows({ notes, tempos, beatTicks }: Performance): number;
/**
 * Ever longer steps over the same rows, for a song with too many: bars, pairs of bars and so on, and
 * at last the longest that there are.
 * @param {number[]} bars
 */
export function waysToStep(bars: number[]): Generator<number[], void, unknown>;
export class Meter {
    /**
     * @param {Performance} performance
     * @param {number} beatRows
     * @param {boolean} isWhole whether times are rounded to rows, and not to hundredths of one
     */
    constructor({ tempos, meters, beatTicks }: Performance, beatRows: number, isWhole: boolean);
    beatRows: number;
    isWhole: boolean;
    rowTicks: number;
    meters: import("./channel.js").Curve;
    spans: {
        tick: number;
        frame: number;
        tickFrames: number;
    }[];
    /** @param {number} tick */
    frameAt(tick: number): number;
    /** @param {number} tick */
    rowAt(tick: number): number;
    /**
     * The first row's length, and each change of it. Where a song cannot hold them all, neighbours
     * are averaged, which keeps the time.
     * @param {number} rows of the song
     */
    rowLengths(rows: number): [row: number, rowLen: number][];
    /**
     * The rows of each bar. A time signature starts a new bar, and so cuts an upbeat short.
     * @param {number} rows that they must cover
     */
    bars(rows: number): number[];
}
import type { Performance } from './performance.js';
