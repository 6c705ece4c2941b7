/**
 * Two channels at the engine's rate. A mono sound goes to both.
 * @param {NonNullable<import('../options.js').Options['input']>} input
 */
export function inputChannels(input: NonNullable<import("../options.js").Options["input"]>): Float32Array<ArrayBufferLike>[];
