/** @param {Score[]} scores */
export function planFor(scores: Score[]): {
    /** For each piece, a row of its own and the rows of its tracks. */
    pieces: {
        row: Row;
        tracks: Row[];
    }[];
    terms: {
        [x: string]: Term;
    };
    /** @param {string} name */
    valuesOf: (name: string) => (string | number)[];
    /** If not, each piece is one note. */
    isSequenced: boolean;
    hasNoteOffs: boolean;
    hasUnstableFilter: boolean;
    hasInstantEcho: boolean;
    longestEchoFrames: number;
};
/**
 * @import { Term } from './code.js'
 * @import { Part, Score } from './scores.js'
 *
 * @typedef {Record<string, Term | undefined>} Row undefined where any value sounds the same
 * @typedef {ReturnType<typeof planFor>} Plan
 */
export const PIECE_COLUMNS: string[];
/** Settings that tend to repeat together stand together. */
export const TRACK_COLUMNS: [] | RegExpMatchArray;
/**
 * undefined where any value sounds the same
 */
export type Row = Record<string, Term | undefined>;
export type Plan = ReturnType<typeof planFor>;
import type { Score } from './scores.js';
import type { Term } from './code.js';
