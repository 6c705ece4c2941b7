/** @type {() => import('./index.js').VoiceRow[]} */
export const others: () => import("./index.js").VoiceRow[];
