/**
 * Writes a piece in the format that a file name's extension stands for.
 * @param {Source} source
 * @param {string} format such as 'json' or '.json'
 * @returns {Promise<string | Uint8Array>}
 */
export function convert(source: Source, format: string): Promise<string | Uint8Array>;
/**
 * What a piece is, its length and its contents, as plain JSON.
 * @param {Source} source
 * @returns {Promise<{ kind: string, rate: number, channels: number, frames: number | null,
 *   seconds: number | null, warnings: string[], [detail: string]: any }>}
 */
export function info(source: Source): Promise<{
    kind: string;
    rate: number;
    channels: number;
    frames: number | null;
    seconds: number | null;
    warnings: string[];
    [detail: string]: any;
}>;
import type { Source } from './load.js';
