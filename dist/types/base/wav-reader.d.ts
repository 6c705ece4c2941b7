/**
 * @param {Uint8Array} bytes
 * @param {string} place
 */
export function fromWav(bytes: Uint8Array, place: string): {
    rate: number;
    channels: Float32Array<ArrayBuffer>[];
};
