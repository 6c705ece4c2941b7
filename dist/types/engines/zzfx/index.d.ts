/** @type {import('../engine.js').Engine} */
export const zzfx: import("../engine.js").Engine;
