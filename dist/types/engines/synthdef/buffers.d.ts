/**
 * The file as sclang wrote it, and the buffers after it by number. The core checks them.
 * @param {Uint8Array} bytes
 */
export function splitBuffers(bytes: Uint8Array): {
    file: Uint8Array<ArrayBufferLike>;
    buffers: Map<number, StoredBuffer>;
};
export function joinBuffers(file: Uint8Array, buffers: Map<number, StoredBuffer>): Uint8Array;
/**
 * The file with these buffers, beside any of other numbers that it has.
 * @param {Uint8Array} bytes
 * @param {import('../../core/options.js').Options['buffer']} sounds
 */
export function withBuffers(bytes: Uint8Array, sounds?: import("../../core/options.js").Options["buffer"]): Uint8Array<ArrayBufferLike>;
export function hasBuffers(bytes: Uint8Array): boolean;
export type StoredBuffer = {
    channels: number;
    rate: number;
    frames: number;
    bytes: Uint8Array;
};
