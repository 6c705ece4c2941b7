/** @type {import('../engine.js').Engine} */
export const sonant: import("../engine.js").Engine;
