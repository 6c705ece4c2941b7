/**
 * Reads and checks anything that kilotone plays. A piece that it has returned is returned as it is.
 * @param {Source} source text, a link, the bytes of a file, or a song as an array or object
 * @param {{ name?: string }} [options] the file's name: a hint, and the start of error messages
 * @returns {Promise<Piece>}
 */
export function load(source: Source, { name }?: {
    name?: string;
}): Promise<Piece>;
export type Source = string | URL | Uint8Array | ArrayBuffer | Blob | Piece | readonly unknown[] | object;
import type { Piece } from './kinds/kind.js';
