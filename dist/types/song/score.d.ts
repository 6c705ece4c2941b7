/**
 * Returns the row length and the tracks, with every hole filled and every pattern 32 rows long.
 * @param {unknown[]} song
 * @param {string[]} warnings
 * @param {(instrument: unknown, place: string, warnings: string[]) => Instrument} checkInstrument
 * @param {number} lowestNote 0, or NOTE_OFF where that is allowed
 * @returns {Song}
 */
export function checkScore([rowLen, tracks]: unknown[], warnings: string[], checkInstrument: (instrument: unknown, place: string, warnings: string[]) => Instrument, lowestNote: number): Song;
/**
 * @typedef {number[] | { engine: string, [field: string]: any }} Instrument
 *
 * @typedef {object} TrackExtras
 * @property {number} [volume] 1 by default
 * @property {number} [pan] -1 to 1
 * @property {{ engine: string, [field: string]: any }} [effect] a SynthDef
 *
 * @typedef {object} SongExtras
 * @property {number} version
 * @property {string} [title]
 * @property {string} [author]
 * @property {number} [loop] the row that a loop returns to
 *
 * @typedef {[instrument: Instrument, sequence: number[], patterns: number[][], extras?: TrackExtras]} Track
 * @typedef {[rowLen: number, tracks: Track[], extras?: SongExtras]} Song
 */
export const SONG_RATE: 44100;
export const PATTERN_ROWS: 32;
export const NOTE_OFF: -1;
export const DEFAULT_NOTE: 147;
export const DEFAULT_ROW_LEN: 5513;
export function checkRowLen(value: unknown): number;
export type Instrument = number[] | {
    engine: string;
    [field: string]: any;
};
export type TrackExtras = {
    /**
     * 1 by default
     */
    volume?: number | undefined;
    /**
     * -1 to 1
     */
    pan?: number | undefined;
    /**
     * a SynthDef
     */
    effect?: {
        [field: string]: any;
        engine: string;
    } | undefined;
};
export type SongExtras = {
    version: number;
    title?: string | undefined;
    author?: string | undefined;
    /**
     * the row that a loop returns to
     */
    loop?: number | undefined;
};
export type Track = [instrument: Instrument, sequence: number[], patterns: number[][], extras?: TrackExtras];
export type Song = [rowLen: number, tracks: Track[], extras?: SongExtras];
