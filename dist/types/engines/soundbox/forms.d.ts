/** @type {import('../engine.js').Form[]} */
export const FORMS: import("../engine.js").Form[];
