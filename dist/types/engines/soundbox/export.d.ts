/** As SoundBox's player takes it. @param {SongPiece | InstrumentPiece} piece */
export function toSoundBoxJs(piece: SongPiece | InstrumentPiece): string;
export function toSbox(piece: SongPiece | InstrumentPiece): Promise<Uint8Array<ArrayBuffer>>;
export type Data = {
    songData: {
        i: number[];
        p: number[];
        c: {
            n: number[];
            f: number[];
        }[];
    }[];
    rowLen: number;
    patternLen: number;
    endPattern: number;
    numChannels: number;
};
export type Obstruct = (obstacle: string) => void;
import type { SongPiece } from '../../song/piece.js';
import type { InstrumentPiece } from '../../song/piece.js';
