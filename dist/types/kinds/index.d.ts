/** @type {import('./kind.js').Kind[]} */
export const KINDS: import("./kind.js").Kind[];
export function kindOf(piece: import("./kind.js").Piece): import("./kind.js").Kind;
