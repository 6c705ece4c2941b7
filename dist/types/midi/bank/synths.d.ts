/** @type {() => import('./index.js').VoiceRow[]} */
export const synths: () => import("./index.js").VoiceRow[];
