export type Engine = {
    /**
     * an instrument's `engine`
     */
    name: string;
    /**
     * as people write it
     */
    label: string;
    /**
     * if it can play a track
     */
    instrument?: InstrumentType | undefined;
    /**
     * if it has pieces that are neither songs nor lone instruments
     */
    kind?: Kind<any> | undefined;
    /**
     * that its files usually have
     */
    extensions?: string[] | undefined;
    /**
     * the paths of its files whose extension alone says too little
     */
    namePattern?: RegExp | undefined;
    /**
     * a file, binary or text, by its signature
     */
    recognise?: FileReader | undefined;
    /**
     * a binary file that has none. The engine whose extension it has is
     * asked first
     */
    guess?: FileReader | undefined;
    /**
     * what is left
     * of a zipped file that is cut short, if the start of such a file can be played
     */
    salvage?: ((start: Uint8Array, options: LoadOptions) => Draft | undefined) | undefined;
    /**
     * its arrays, objects and calls, in a text or as values
     */
    forms?: Form[] | undefined;
    /**
     * the links of other programs
     */
    links?: LinkForm[] | undefined;
    /**
     * for `load` and every command, by the option's name
     */
    loadFlags?: Record<string, Flag> | undefined;
    /**
     * for `render` and `pack`
     */
    playFlags?: Record<string, Flag> | undefined;
    /**
     * for any song; they refuse one that does not fit
     */
    songWriters?: Writers<SongPiece> | undefined;
    /**
     * for its own lone instruments
     */
    instrumentWriters?: Writers<InstrumentPiece> | undefined;
};
/**
 * A piece is anything playable, as plain data. It has a `name` if it was picked from several.
 */
export type Piece = SongPiece | InstrumentPiece | FilePiece;
/**
 * `tickRate` marks an IMF file, which cannot say so
 *  itself
 */
export type FilePiece = {
    kind: "jagex" | "opl2" | "retro" | "synthdef";
    bytes: Uint8Array;
    warnings: string[];
    name?: string;
    tickRate?: number;
};
/**
 * What can be done with one sort of piece.
 */
export type Kind<P extends Piece = any> = {
    name: P["kind"];
    /**
     * what one of them is called
     */
    label: string;
    /**
     * for ever; a new kind takes the next
     */
    linkNumber: number;
    /**
     * that it heeds, beside `rate` and `seconds`
     */
    options: (keyof Options)[];
    /**
     * without the rate and the loops
     */
    job: (piece: P, options: Options) => Job | Promise<Job>;
    /**
     * the contents, for `info`
     */
    describe: (piece: P) => object | Promise<object>;
    writers: Writers<P>;
    /**
     * if it can go on a track
     */
    toInstrument?: ((piece: P) => Instrument | Promise<Instrument>) | undefined;
};
/**
 * By extension. What a format cannot hold is added to the piece's warnings.
 */
export type Writers<P = any> = Record<string, (piece: P) => Written | Promise<Written>>;
export type Written = string | Uint8Array;
/**
 * What a reader makes of its input. `load` checks it, in JS and then in the core.
 */
export type Draft = {
    kind: "song";
    song: unknown[];
    warnings?: string[];
} | {
    kind: "instrument";
    instrument: unknown;
    note?: unknown;
    rowLen?: unknown;
    warnings?: string[];
} | FilePiece;
/**
 * A file of several pieces. Only those that are wanted are read.
 */
export type Archive = {
    /**
     * in the file's order; a blank slot keeps its number
     */
    entries: (Entry | undefined)[];
    /**
     * what the file stands for when none is picked; by default, the first
     */
    usual?: Entry | undefined;
    /**
     * whether that one holds the others, so that nothing is left out
     */
    isWhole?: boolean | undefined;
    /**
     * about the file as a whole
     */
    warnings?: string[] | undefined;
};
/**
 * A file of several pieces. Only those that are wanted are read.
 */
export type Entry = {
    name?: string;
    read(): Draft | Promise<Draft>;
};
/**
 * Returns nothing for what is not its own, and throws for what is its own and wrong.
 */
export type FileReader = (input: Input, options: LoadOptions) => Found | Promise<Found>;
/**
 * Returns nothing for what is not its own, and throws for what is its own and wrong.
 */
export type Found = Draft | Archive | undefined;
/**
 * a file or a text, unzipped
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
    /**
     * of the file, with any folders; or ''
     */
    name: string;
};
/**
 * One way to write a piece as data. Priorities and ranks are in priorities.js.
 */
export type Form = {
    /**
     * a literal goes to the form with the lowest that matches it
     */
    priority: number;
    /**
     * the piece with the lowest stands for its file; by default, the priority
     */
    rank?: number | undefined;
    /**
     * makes it the form of what a function of such a name receives. Other
     * forms are never offered the arguments of a call
     */
    callee?: RegExp | undefined;
    /**
     * by its shape alone
     */
    matches: (literal: Literal, options: LoadOptions) => unknown;
    read: (literal: Literal, options: LoadOptions) => Draft;
};
export type LinkForm = {
    name: string;
    /**
     * what its fragments begin with
     */
    start: RegExp;
    /**
     * gives a draft or the text of a piece, or
     * nothing if the fragment is damaged
     */
    unpack: (fragment: string) => Promise<unknown>;
    /**
     * with the option of `toLink` that asks for it, the page that opens it, and what stands
     * between the two if not '#'
     */
    writer?: {
        option: string;
        url: string;
        lead?: string;
        pack(piece: Piece): Promise<string>;
    } | undefined;
};
/**
 * An option as the command takes it: `tickRate` is `--tick-rate`.
 */
export type Flag = {
    help: string;
    /**
     * what its value is called; a flag without one is a switch
     */
    value?: string | undefined;
    short?: string | undefined;
    /**
     * if so, `parse` gets a list
     */
    multiple?: boolean | undefined;
    /**
     * makes the option's value of the text
     */
    parse?: ((given: any, tools: FlagTools) => unknown) | undefined;
    /**
     * whether a packed file cannot have it
     */
    isLive?: boolean | undefined;
};
/**
 * An option as the command takes it: `tickRate` is `--tick-rate`.
 */
export type FlagTools = {
    number: (text: string, place?: string) => number;
    file: (path: string) => Promise<Uint8Array>;
    refuse: (expected: string, text: string) => never;
};
/**
 * An engine's own small players, for songs and lone instruments whose options are written into them.
 */
export type Packer = {
    /**
     * the engine's
     */
    name: string;
    canPlay: (piece: Piece) => boolean;
    writeJs: (pieces: (SongPiece | InstrumentPiece)[], manner?: Manner) => OwnScript | Promise<OwnScript>;
    /**
     * a build from wasm/pack/: deflated, in base64
     */
    module: string;
    /**
     * for that module;
     * nothing if it takes the core after all
     */
    image: (piece: SongPiece | InstrumentPiece) => Image | undefined;
};
/**
 * An engine's own small players, for songs and lone instruments whose options are written into them.
 */
export type Manner = {
    isSliced?: boolean | undefined;
    isSmallest?: boolean | undefined;
    /**
     * for a stream, the length of each piece: Infinity if it loops
     */
    streamFrames?: number[] | undefined;
};
/**
 * a function `(audioContext, index = 0) => AudioBuffer` in ASCII; if it
 * is sliced it returns a promise, and as a stream a node
 */
export type OwnScript = {
    /**
     * its code up to the pieces' data
     */
    before: string;
    /**
     * of each piece, to be joined with commas
     */
    data: string[];
    after: string;
};
/**
 * a piece as kt_pack_play takes it
 */
export type Image = {
    data: Uint8Array;
    memoryBytes: number;
};
import type { InstrumentType } from '../song/instruments.js';
import type { LoadOptions } from '../core/options.js';
import type { SongPiece } from '../song/piece.js';
import type { InstrumentPiece } from '../song/piece.js';
import type { Options } from '../core/options.js';
import type { Job } from '../core/core.js';
import type { Instrument } from '../song/score.js';
import type { Literal } from '../base/search.js';
