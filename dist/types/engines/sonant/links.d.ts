/** @type {import('../engine.js').LinkForm[]} */
export const LINKS: import("../engine.js").LinkForm[];
