export function changeSonant(instrument: any, name: string, value: unknown, place: string): {
    number?: number;
    value: number;
};
/**
 * @param {unknown} instrument
 * @param {string} place
 * @param {string[]} warnings
 */
export function checkSonant(instrument: unknown, place: string, warnings: string[]): number[];
/** The values' names, in order, as the legacy JSON has them. */
export const SONANT_FIELDS: string[];
export const LFO_ON_PITCH: 24;
/** For that flag: the LFO is added to the frequency, as in the players before pl_synth. */
export const ADDED_LFO: -1;
export function sonantNoteFrames(values: number[]): number;
export function encodeSonant(values: number[]): import("../../song/image.js").Encoded;
