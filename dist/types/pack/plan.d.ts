/**
 * @param {Piece} piece
 * @param {Options} options
 * @param {'js' | 'wasm'} [target] to refuse the piece if that cannot hold it
 * @returns {Promise<Plan>}
 */
export function planPiece(piece: Piece, options: Options, target?: "js" | "wasm"): Promise<Plan>;
export type Plan = {
    job: Job;
    /**
     * the piece with its options written into it, if a
     * player that knows only Sonant can play it
     */
    sonant?: SongPiece | InstrumentPiece | undefined;
    rate: number;
    channels: number;
    /**
     * to be played
     */
    frames: number;
    /**
     * of the AudioBuffer, which may end in silence
     */
    length: number;
    /**
     * whether that is not the piece's own length
     */
    resized: boolean;
    warnings: string[];
};
import type { Piece } from '../kinds/kind.js';
import type { Options } from '../options.js';
import type { Job } from '../core/core.js';
import type { SongPiece } from '../kinds/kind.js';
import type { InstrumentPiece } from '../kinds/kind.js';
