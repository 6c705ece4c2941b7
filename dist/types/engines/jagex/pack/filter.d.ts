/**
 * A filter's columns in the table of tones.
 * @param {Filter} filter
 * @param {boolean} isDesigned whether the script designs filters
 */
export function filterValues({ gain, endGain, zeros, poles }: Filter, isDesigned: boolean): {
    zeros: string;
    poles: string | number;
    gains?: undefined;
    zeroPairs?: undefined;
    polePairs?: undefined;
} | {
    gains: string;
    zeroPairs: string;
    polePairs: string;
    zeros?: undefined;
    poles?: undefined;
};
/**
 * Sets `sample` from the tone's `raw` samples and the earlier `filtered` ones.
 * @param {Filter[]} filters all that the script has
 * @param {boolean} isDesigned
 */
export function convolutionCode(filters: Filter[], isDesigned: boolean): string;
/** @type {(list: number[] | number[][]) => string} */
export const listText: (list: number[] | number[][]) => string;
export function designCode(progress: Term): string;
import type { Filter } from '../effect.js';
import type { Term } from '../../../base/code.js';
