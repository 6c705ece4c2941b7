/** @typedef {NonNullable<import('../../core/options.js').Options['input']>} Sound */
/**
 * @param {Sound} sound
 * @param {string} place
 * @param {number} leastRate
 */
export function checkSound(sound: Sound, place: string, leastRate: number): {
    rate: number;
    channels: Float32Array<ArrayBufferLike>[];
};
/**
 * Two channels at the engine's rate. A mono sound goes to both.
 * @param {Sound} input
 */
export function inputChannels(input: Sound): Float32Array<ArrayBufferLike>[];
export type Sound = NonNullable<import("../../core/options.js").Options["input"]>;
