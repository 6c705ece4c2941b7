/**
 * @param {Uint8Array} bytes
 * @returns {Promise<Draft | undefined>} nothing if it has neither signature
 */
export function readSbox(bytes: Uint8Array): Promise<Draft | undefined>;
/** @param {import('./export.js').Data} data within SBOX_LIMITS */
export function writeSbox({ songData, rowLen, patternLen, endPattern, numChannels }: import("./export.js").Data): Promise<Uint8Array<ArrayBuffer>>;
export namespace SBOX_LIMITS {
    let tracks: number;
    let steps: number;
    let patterns: number;
    let rows: number;
}
import type { Draft } from '../engine.js';
