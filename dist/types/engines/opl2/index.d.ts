/** @type {import('../engine.js').Engine} */
export const opl2: import("../engine.js").Engine;
