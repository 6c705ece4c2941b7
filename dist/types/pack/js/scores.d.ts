/**
 * @param {SongPiece | InstrumentPiece} piece
 * @returns {Score}
 */
export function scoreOf(piece: SongPiece | InstrumentPiece): Score;
/**
 * undefined where any value sounds the same
 */
export type Settings = Record<string, number | undefined>;
/**
 * a track that makes a sound
 */
export type Part = {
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
export type Score = {
    rowFrames: number;
    frames: number;
    parts: Part[];
};
import type { SongPiece } from '../../kinds/kind.js';
import type { InstrumentPiece } from '../../kinds/kind.js';
