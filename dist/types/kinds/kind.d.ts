export type SongPiece = {
    kind: "song";
    song: Song;
    warnings: string[];
};
export type InstrumentPiece = {
    kind: "instrument";
    instrument: Instrument;
    note: number;
    rowLen: number;
    warnings: string[];
};
/**
 * `tickRate` marks an IMF file, which cannot say so itself
 */
export type FilePiece = {
    kind: "jagex" | "opl2" | "retro" | "synthdef";
    bytes: Uint8Array;
    warnings: string[];
    tickRate?: number;
};
export type Piece = SongPiece | InstrumentPiece | FilePiece;
/**
 * A file or a text, unzipped.
 */
export type Input = {
    bytes: Uint8Array;
    /**
     * if it is text: decoded, with no byte-order mark and with LF line ends
     */
    text?: string | undefined;
    /**
     * of its name, in lower case and with the dot; or ''
     */
    extension: string;
};
/**
 * The three functions that load return nothing for what is not theirs, and throw for what is theirs
 * and wrong. The core checks the piece after them.
 */
export type Kind<P extends Piece = any> = {
    name: P["kind"];
    /**
     * that its files usually have
     */
    extensions: string[];
    /**
     * that it heeds, beside `rate` and `seconds`
     */
    options: (keyof Options)[];
    /**
     * a file by its signature
     */
    recognise?: ((input: Input) => P | undefined) | undefined;
    /**
     * a binary file that has none
     */
    guess?: ((input: Input) => P | undefined) | undefined;
    /**
     * an array or an object
     */
    fromValue?: ((value: unknown) => P | undefined) | undefined;
    /**
     * without the rate and the loops
     */
    job: (piece: P, options: Options) => Job | Promise<Job>;
    /**
     * the contents, for `info`
     */
    describe: (piece: P) => object | Promise<object>;
    /**
     * by extension
     */
    writers: Record<string, (piece: P) => Written | Promise<Written>>;
};
export type Written = string | Uint8Array;
import type { Song } from '../song/score.js';
import type { Instrument } from '../song/score.js';
import type { Options } from '../options.js';
import type { Job } from '../core/core.js';
