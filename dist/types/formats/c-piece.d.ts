/**
 * The data is a string literal, which unlike a compound literal is both C and C++.
 * @param {import('../core/core.js').Job} job
 */
export function jobToC({ kind, settings, data }: import("../core/core.js").Job): string;
