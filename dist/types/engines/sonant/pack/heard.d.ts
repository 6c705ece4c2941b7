/**
 * @param {Record<string, number>} fields
 * @param {number} rowFrames
 */
export function isUnstable(fields: Record<string, number>, rowFrames: number): boolean;
/**
 * @param {Record<string, number>} fields
 * @param {TrackExtras} extras
 * @returns {Settings}
 */
export function settingsOf(fields: Record<string, number>, { volume, pan }: TrackExtras): Settings;
/**
 * @param {SongPiece | InstrumentPiece} piece
 * @returns {HeardPiece}
 */
export function heardOf(piece: SongPiece | InstrumentPiece): HeardPiece;
/**
 * @param {SongPiece | InstrumentPiece} piece
 * @param {number} frames Infinity if it loops
 * @returns {HeardPiece}
 */
export function streamedOf(piece: SongPiece | InstrumentPiece, frames: number): HeardPiece;
export function fieldsOf(instrument: number[]): {
    [k: string]: number;
};
/**
 * undefined where any value sounds the same
 */
export type Settings = Record<string, number | undefined>;
/**
 * a track that makes a sound
 */
export type HeardTrack = {
    settings: Settings;
    /**
     * its patterns in the order of play
     */
    rows: number[];
    /**
     * whether its filter may run away
     */
    isUnstable: boolean;
};
export type HeardPiece = {
    rowFrames: number;
    frames: number;
    heardTracks: HeardTrack[];
    loopRow?: number;
    loopRows?: number;
};
import type { TrackExtras } from '../../../song/score.js';
import type { SongPiece } from '../../../song/piece.js';
import type { InstrumentPiece } from '../../../song/piece.js';
