/** In the order in which they are asked whether a file is theirs. */
export const FORMATS: import("../engines/engine.js").Engine[];
