/** @type {import('../../generator.js').Generator} */
export const retroGenerator: import("../../generator.js").Generator;
