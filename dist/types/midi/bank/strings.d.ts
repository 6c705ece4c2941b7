/** @type {() => import('./index.js').VoiceRow[]} */
export const strings: () => import("./index.js").VoiceRow[];
