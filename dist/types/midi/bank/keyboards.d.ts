/** @type {() => import('./index.js').VoiceRow[]} */
export const keyboards: () => import("./index.js").VoiceRow[];
