/**
 * Each track is a generator, which mixes a row at each turn.
 * @param {Features} features
 */
export function writeStreamer(features: Features): {
    before: string;
    data: string[];
    after: string;
};
/**
 * @param {Features} features
 * @param {boolean} isSliced
 */
export function writePlayer(features: Features, isSliced: boolean): {
    before: string;
    data: string[];
    after: string;
};
/**
 * @param {string} source with a # where the data goes, if it has any
 * @param {string[][]} pieces the cells of each
 */
export function splitAtData(source: string, pieces: string[][]): {
    before: string;
    data: string[];
    after: string;
};
import type { Features } from './features.js';
