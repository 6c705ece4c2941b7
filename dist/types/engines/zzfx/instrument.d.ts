/**
 * All 21 values, with the frequency of a note if one is given.
 * @param {Zzfx} instrument
 * @param {number} [note]
 * @returns {Record<string, number>}
 */
export function valuesOf(instrument: Zzfx, note?: number): Record<string, number>;
/** The frames that any of its notes lasts. The order of the sum decides the last. @param {Zzfx} instrument */
export function zzfxFrames(instrument: Zzfx): number;
/**
 * `values` may stand for the named ones: a list, as zzfx() takes it.
 * @param {unknown} given
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Zzfx}
 */
export function checkZzfx(given: unknown, place: string, warnings: string[]): Zzfx;
export function byName(list: unknown[]): {
    [k: string]: unknown;
};
export function rootOf({ root }: Zzfx): number;
/** @type {import('../../song/instruments.js').InstrumentType} */
export const zzfxInstrument: import("../../song/instruments.js").InstrumentType;
/**
 * `root` is the
 *   note that has the `frequency`, and `zzfxm` selects ZzFXM's generator and voices
 */
export type Zzfx = {
    engine: string;
    root?: number;
    zzfxm?: true;
    [value: string]: any;
};
