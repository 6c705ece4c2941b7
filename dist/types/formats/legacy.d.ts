/**
 * Cuts each sequence to the stated steps, and drops the zeros at its end.
 * @param {unknown} tracks
 * @param {number} steps
 */
export function trimSequences(tracks: unknown, steps: number): unknown[][];
/**
 * @param {unknown[]} instrument
 * @param {string} place
 * @param {string[]} warnings
 */
export function warnOfOldLfo(instrument: unknown[], place: string, warnings: string[]): void;
/**
 * @param {Record<string, unknown>} object
 * @param {string} place
 * @param {string[]} warnings
 */
export function fromLegacyInstrument(object: Record<string, unknown>, place: string, warnings: string[]): unknown[];
/**
 * @param {Record<string, unknown>} object
 * @param {string[]} warnings
 */
export function fromLegacySong({ rowLen, endPattern, songData }: Record<string, unknown>, warnings: string[]): unknown[];
/** @param {unknown[]} array */
export function fromQ1k3([rowLen, steps, , tracks]: unknown[]): unknown[];
/** @param {Record<string, unknown>} struct */
export function fromCSong(struct: Record<string, unknown>): unknown[];
export function fromCInstrument(synth: unknown): unknown;
