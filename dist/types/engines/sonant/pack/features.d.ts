/**
 * Tracks that lack a feature which others have get it too, in a way that cannot be heard. That
 * saves the player from asking.
 * @param {HeardTrack['settings']} settings
 * @param {(name: string) => boolean} someHave
 */
export function withUniformFeatures(settings: HeardTrack["settings"], someHave: (name: string) => boolean): {
    [x: string]: number | undefined;
};
/** @param {HeardPiece[]} heard */
export function featuresOf(heard: HeardPiece[], isStreamed?: boolean): {
    /** For each piece, a row of its own and the rows of its tracks. */
    pieces: {
        row: Row;
        tracks: Row[];
    }[];
    /** @type {Record<string, Term>} */
    terms: Record<string, Term>;
    /** @param {string} name */
    valuesOf: (name: string) => NonNullable<Term | undefined>[];
    /** If not, each piece is one note. */
    isSequenced: boolean;
    /** If so, the arrays start at the present row. */
    isStreamed: boolean;
    hasNoteOffs: boolean;
    hasUnstableFilter: boolean;
    hasInstantEcho: boolean;
    longestEchoFrames: number;
};
/**
 * @import { Term } from '../../../base/code.js'
 * @import { HeardTrack, HeardPiece } from './heard.js'
 *
 * @typedef {Record<string, Term | undefined>} Row undefined where any value sounds the same
 * @typedef {ReturnType<typeof featuresOf>} Features
 */
export const PIECE_COLUMNS: string[];
/** Settings that tend to repeat together stand together. */
export const TRACK_COLUMNS: [] | RegExpMatchArray;
/**
 * undefined where any value sounds the same
 */
export type Row = Record<string, Term | undefined>;
export type Features = ReturnType<typeof featuresOf>;
import type { HeardTrack } from './heard.js';
import type { HeardPiece } from './heard.js';
import type { Term } from '../../../base/code.js';
