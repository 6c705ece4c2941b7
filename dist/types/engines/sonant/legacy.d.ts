/**
 * Cuts a sequence to the stated steps, and drops the zeros at its end.
 * @param {unknown} sequence
 * @param {number} steps
 * @param {string} place
 */
export function trimSequence(sequence: unknown, steps: number, place: string): unknown[];
/**
 * An instrument that sounds here as these values did in an older player.
 * @param {unknown} given
 * @param {string} place
 * @param {{ addsLfo: boolean }} player
 */
export function fromOlderPlayer(given: unknown, place: string, { addsLfo }: {
    addsLfo: boolean;
}): unknown[];
/**
 * @param {Record<string, unknown>} object
 * @param {string} place
 */
export function fromLegacyInstrument(object: Record<string, unknown>, place: string): unknown[];
/** @param {Record<string, unknown>} object */
export function fromLegacySong({ rowLen, endPattern, songLen, songData }: Record<string, unknown>): unknown[];
/** @param {unknown[]} array */
export function fromQ1k3([rowLen, stated, seconds, given]: unknown[]): unknown[];
/** @param {Record<string, unknown>} struct */
export function fromCSong(struct: Record<string, unknown>): unknown[];
export function fromCInstrument(synth: unknown): unknown;
