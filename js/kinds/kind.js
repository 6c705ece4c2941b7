// A piece is anything playable, as plain data. What can be done with it is up to its kind.

/**
 * @import { Job } from '../core/core.js'
 * @import { Options } from '../options.js'
 * @import { Instrument, Song } from '../song/score.js'
 */

/**
 * @typedef {{ kind: 'song', song: Song, warnings: string[] }} SongPiece
 * @typedef {{ kind: 'instrument', instrument: Instrument, note: number, rowLen: number,
 *   warnings: string[] }} InstrumentPiece
 * @typedef {{ kind: 'jagex' | 'opl2' | 'retro' | 'synthdef', bytes: Uint8Array, warnings: string[],
 *   tickRate?: number }} FilePiece `tickRate` marks an IMF file, which cannot say so itself
 * @typedef {SongPiece | InstrumentPiece | FilePiece} Piece
 */

/**
 * A file or a text, unzipped.
 * @typedef {object} Input
 * @property {Uint8Array} bytes
 * @property {string} [text] if it is text: decoded, with no byte-order mark and with LF line ends
 * @property {string} extension of its name, in lower case and with the dot; or ''
 */

/**
 * The three functions that load return nothing for what is not theirs, and throw for what is theirs
 * and wrong. The core checks the piece after them.
 * @template {Piece} [P=any]
 * @typedef {object} Kind
 * @property {P['kind']} name
 * @property {string[]} extensions that its files usually have
 * @property {(keyof Options)[]} options that it heeds, beside `rate` and `seconds`
 * @property {(input: Input) => P | undefined} [recognise] a file by its signature
 * @property {(input: Input) => P | undefined} [guess] a binary file that has none
 * @property {(value: unknown) => P | undefined} [fromValue] an array or an object
 * @property {(piece: P, options: Options) => Job | Promise<Job>} job without the rate and the loops
 * @property {(piece: P) => object | Promise<object>} describe the contents, for `info`
 * @property {Record<string, (piece: P) => Written | Promise<Written>>} writers by extension
 */

/** @typedef {string | Uint8Array} Written */

export {};
