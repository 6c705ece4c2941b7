/** @param {InstrumentPiece} piece */
export function toZzfx({ instrument, note, warnings }: InstrumentPiece): string;
/** @param {SongPiece} piece */
export function toZzfxm({ song, warnings }: SongPiece): string;
/**
 * a track's column, as ZzFXM takes it
 */
export type Voice = {
    instrument: number;
    pan: number;
    /**
     * that a note lasts
     */
    rows: number;
    valuesAt: (step: number) => number[];
    /**
     * the row at which it falls silent, of the steps so far
     */
    until: number;
};
import type { InstrumentPiece } from '../../song/piece.js';
import type { SongPiece } from '../../song/piece.js';
