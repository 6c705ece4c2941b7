// What an engine's folder can declare. "Adding an engine" in docs/architecture.md has the steps.

/**
 * @import { Literal } from '../base/search.js'
 * @import { Job } from '../core/core.js'
 * @import { LoadOptions, Options } from '../core/options.js'
 * @import { InstrumentType } from '../song/instruments.js'
 * @import { InstrumentPiece, SongPiece } from '../song/piece.js'
 * @import { Instrument } from '../song/score.js'
 */

/**
 * @typedef {object} Engine
 * @property {string} name an instrument's `engine`
 * @property {string} label as people write it
 * @property {InstrumentType} [instrument] if it can play a track
 * @property {Kind} [kind] if it has pieces that are neither songs nor lone instruments
 * @property {string[]} [extensions] that its files usually have
 * @property {RegExp} [namePattern] the paths of its files whose extension alone says too little
 * @property {FileReader} [recognise] a file, binary or text, by its signature
 * @property {FileReader} [guess] a binary file that has none. The engine whose extension it has is
 *   asked first
 * @property {(start: Uint8Array, options: LoadOptions) => Draft | undefined} [salvage] what is left
 *   of a zipped file that is cut short, if the start of such a file can be played
 * @property {Form[]} [forms] its arrays, objects and calls, in a text or as values
 * @property {LinkForm[]} [links] the links of other programs
 * @property {Record<string, Flag>} [loadFlags] for `load` and every command, by the option's name
 * @property {Record<string, Flag>} [playFlags] for `render` and `pack`
 * @property {Writers<SongPiece>} [songWriters] for any song; they refuse one that does not fit
 * @property {Writers<InstrumentPiece>} [instrumentWriters] for its own lone instruments
 */

/**
 * A piece is anything playable, as plain data. It has a `name` if it was picked from several.
 * @typedef {SongPiece | InstrumentPiece | FilePiece} Piece
 * @typedef {{ kind: 'jagex' | 'opl2' | 'retro' | 'synthdef', bytes: Uint8Array, warnings: string[],
 *   name?: string, tickRate?: number }} FilePiece `tickRate` marks an IMF file, which cannot say so
 *   itself
 */

/**
 * What can be done with one sort of piece.
 * @template {Piece} [P=any]
 * @typedef {object} Kind
 * @property {P['kind']} name
 * @property {string} label what one of them is called
 * @property {number} linkNumber for ever; a new kind takes the next
 * @property {(keyof Options)[]} options that it heeds, beside `rate` and `seconds`
 * @property {(piece: P, options: Options) => Job | Promise<Job>} job without the rate and the loops
 * @property {(piece: P) => object | Promise<object>} describe the contents, for `info`
 * @property {Writers<P>} writers
 * @property {(piece: P) => Instrument | Promise<Instrument>} [toInstrument] if it can go on a track
 */

/**
 * By extension. What a format cannot hold is added to the piece's warnings.
 * @template [P=any]
 * @typedef {Record<string, (piece: P) => Written | Promise<Written>>} Writers
 */

/** @typedef {string | Uint8Array} Written */

/**
 * What a reader makes of its input. `load` checks it, in JS and then in the core.
 * @typedef {{ kind: 'song', song: unknown[], warnings?: string[] }
 *   | { kind: 'instrument', instrument: unknown, note?: unknown, rowLen?: unknown, warnings?: string[] }
 *   | FilePiece} Draft
 */

/**
 * A file of several pieces. Only those that are wanted are read.
 * @typedef {object} Archive
 * @property {(Entry | undefined)[]} entries in the file's order; a blank slot keeps its number
 * @property {Entry} [usual] what the file stands for when none is picked; by default, the first
 * @property {boolean} [isWhole] whether that one holds the others, so that nothing is left out
 * @property {string[]} [warnings] about the file as a whole
 *
 * @typedef {{ name?: string, read(): Draft | Promise<Draft> }} Entry
 */

/**
 * Returns nothing for what is not its own, and throws for what is its own and wrong.
 * @typedef {(input: Input, options: LoadOptions) => Found | Promise<Found>} FileReader
 * @typedef {Draft | Archive | undefined} Found
 *
 * @typedef {object} Input a file or a text, unzipped
 * @property {Uint8Array} bytes
 * @property {string} [text] if it is text: decoded, with no byte-order mark and with LF line ends
 * @property {string} extension of its name, in lower case and with the dot; or ''
 * @property {string} name of the file, with any folders; or ''
 */

/**
 * One way to write a piece as data. Priorities and ranks are in priorities.js.
 * @typedef {object} Form
 * @property {number} priority a literal goes to the form with the lowest that matches it
 * @property {number} [rank] the piece with the lowest stands for its file; by default, the priority
 * @property {RegExp} [callee] makes it the form of what a function of such a name receives. Other
 *   forms are never offered the arguments of a call
 * @property {(literal: Literal, options: LoadOptions) => unknown} matches by its shape alone
 * @property {(literal: Literal, options: LoadOptions) => Draft} read
 */

/**
 * @typedef {object} LinkForm
 * @property {string} name
 * @property {RegExp} start what its fragments begin with
 * @property {(fragment: string) => Promise<unknown>} unpack gives a draft or the text of a piece, or
 *   nothing if the fragment is damaged
 * @property {{ option: string, url: string, lead?: string, pack(piece: Piece): Promise<string> }}
 *   [writer] with the option of `toLink` that asks for it, the page that opens it, and what stands
 *   between the two if not '#'
 */

/**
 * An option as the command takes it: `tickRate` is `--tick-rate`.
 * @typedef {object} Flag
 * @property {string} help
 * @property {string} [value] what its value is called; a flag without one is a switch
 * @property {string} [short]
 * @property {boolean} [multiple] if so, `parse` gets a list
 * @property {(given: any, tools: FlagTools) => unknown} [parse] makes the option's value of the text
 * @property {boolean} [isLive] whether a packed file cannot have it
 *
 * @typedef {object} FlagTools
 * @property {(text: string, place?: string) => number} number
 * @property {(path: string) => Promise<Uint8Array>} file
 * @property {(expected: string, text: string) => never} refuse
 */

/**
 * An engine's own small players, for songs and lone instruments whose options are written into them.
 * @typedef {object} Packer
 * @property {string} name the engine's
 * @property {(piece: Piece) => boolean} canPlay
 * @property {(pieces: (SongPiece | InstrumentPiece)[], manner?: Manner) => OwnScript | Promise<OwnScript>} writeJs
 * @property {string} module a build from wasm/pack/: deflated, in base64
 * @property {(piece: SongPiece | InstrumentPiece) => Image | undefined} image for that module;
 *   nothing if it takes the core after all
 *
 * @typedef {object} Manner
 * @property {boolean} [isSliced]
 * @property {boolean} [isSmallest]
 * @property {number[]} [streamFrames] for a stream, the length of each piece: Infinity if it loops
 *
 * @typedef {object} OwnScript a function `(audioContext, index = 0) => AudioBuffer` in ASCII; if it
 *   is sliced it returns a promise, and as a stream a node
 * @property {string} before its code up to the pieces' data
 * @property {string[]} data of each piece, to be joined with commas
 * @property {string} after
 *
 * @typedef {{ data: Uint8Array, memoryBytes: number }} Image a piece as kt_pack_play takes it
 */

export {};
