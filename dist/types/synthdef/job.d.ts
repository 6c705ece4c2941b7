/**
 * @param {Uint8Array} bytes
 * @param {import('../options.js').Options} options
 * @returns {Promise<import('../core/core.js').Job>}
 */
export function synthdefJob(bytes: Uint8Array, { def: name, variant, set, voices, input }: import("../options.js").Options): Promise<import("../core/core.js").Job>;
