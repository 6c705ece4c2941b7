/**
 * @param {Uint8Array} bytes
 * @param {import('../../core/options.js').Options} options
 * @returns {Promise<import('../../core/core.js').Job>}
 */
export function synthdefJob(bytes: Uint8Array, { def: name, variant, set, voices, input, buffer }: import("../../core/options.js").Options): Promise<import("../../core/core.js").Job>;
