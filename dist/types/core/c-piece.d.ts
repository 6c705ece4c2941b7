/**
 * The data is a string literal, which unlike a compound literal is both C and C++.
 * @param {import('./core.js').Job} job
 */
export function jobToC({ kind, settings, data }: import("./core.js").Job): string;
