export type SongPiece = {
    kind: "song";
    song: Song;
    warnings: string[];
    name?: string;
};
export type InstrumentPiece = {
    kind: "instrument";
    instrument: Instrument;
    note: number;
    rowLen: number;
    warnings: string[];
    name?: string;
};
import type { Song } from './score.js';
import type { Instrument } from './score.js';
