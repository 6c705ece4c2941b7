/** @type {import('../engine.js').Engine} */
export const soundbox: import("../engine.js").Engine;
