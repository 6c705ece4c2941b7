/** @type {() => import('./index.js').VoiceRow[]} */
export const winds: () => import("./index.js").VoiceRow[];
