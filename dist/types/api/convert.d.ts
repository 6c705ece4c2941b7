/**
 * What a piece can be written as.
 * @param {Piece} piece
 * @returns {Writers}
 */
export function writersOf(piece: Piece): Writers;
/** Every extension that some piece can be written as. */
export function writtenExtensions(): string[];
/**
 * Writes a piece in the format that a file name's extension stands for.
 * @param {Source} source
 * @param {string} format such as 'json' or '.json'
 * @param {LoadOptions} [options]
 * @returns {Promise<string | Uint8Array<ArrayBuffer>>}
 */
export function convert(source: Source, format: string, options?: LoadOptions): Promise<string | Uint8Array<ArrayBuffer>>;
/**
 * What a piece is, its length and its contents, as plain JSON.
 * @param {Source} source
 * @param {LoadOptions} [options]
 * @returns {Promise<{ kind: string, rate: number, channels: number, frames: number | null,
 *   seconds: number | null, warnings: string[], [detail: string]: any }>}
 */
export function info(source: Source, options?: LoadOptions): Promise<{
    kind: string;
    rate: number;
    channels: number;
    frames: number | null;
    seconds: number | null;
    warnings: string[];
    [detail: string]: any;
}>;
import type { Piece } from '../engines/engine.js';
import type { Writers } from '../engines/engine.js';
import type { Source } from './load.js';
import type { LoadOptions } from '../core/options.js';
