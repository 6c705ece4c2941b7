/** It makes no sound of its own, but is asked about files as an engine is. @type {import('../engines/engine.js').Engine} */
export const midi: import("../engines/engine.js").Engine;
