/**
 * A piece's loop, and the frames of its one pass with its tails. A lone note is an effect, and has none.
 * @param {Piece} piece
 * @param {Options} options
 */
export function findLoop(piece: Piece, options: Options): Promise<{
    start: number;
    frames: number;
    end: number;
} | undefined>;
/**
 * @param {Piece} piece
 * @param {Options & { stream?: boolean }} options
 * @returns {Promise<Plan>}
 */
export function planPiece(piece: Piece, options: Options & {
    stream?: boolean;
}): Promise<Plan>;
/** The players of one engine, with the pieces for them, if they can play all. @param {Plan[]} plans */
export function sharedPacker(plans: Plan[]): {
    packer: Packer;
    pieces: (SongPiece | InstrumentPiece)[];
} | undefined;
export type Plan = {
    piece: Piece;
    options: Options;
    job: Job;
    /**
     * if it is streamed, and loops
     */
    repeat?: Repeat | undefined;
    /**
     * an engine's own players,
     * if they can play it, and the piece with its options written into it
     */
    own?: {
        packer: Packer;
        piece: SongPiece | InstrumentPiece;
    } | undefined;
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
    isResampled: boolean;
    warnings: string[];
};
/**
 * a pass of the loop that has the tails of those
 *  before it. The job, and `frames`, go on for a block after it
 */
export type Repeat = {
    start: number;
    frames: number;
};
import type { Piece } from '../engines/engine.js';
import type { Options } from '../core/options.js';
import type { Packer } from '../engines/engine.js';
import type { SongPiece } from '../song/piece.js';
import type { InstrumentPiece } from '../song/piece.js';
import type { Job } from '../core/core.js';
