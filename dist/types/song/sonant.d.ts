/**
 * @param {unknown} instrument
 * @param {string} place
 * @param {string[]} warnings
 */
export function checkSonant(instrument: unknown, place: string, warnings: string[]): number[];
/** The values' names, in order, as the legacy JSON has them. */
export const SONANT_FIELDS: string[];
export function sonantNoteFrames(values: number[]): number;
export function encodeSonant(values: number[]): import("./image.js").Sound;
