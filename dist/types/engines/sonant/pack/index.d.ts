/** @type {import('../../engine.js').Packer} */
export const sonantPacker: import("../../engine.js").Packer;
