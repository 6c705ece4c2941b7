/**
 * The variables that the chip keeps, and the statements that make its next `sample`.
 * @param {Set<Feature>} features
 * @param {Tools} tools
 * @param {string} writes statements that set this frame's `registers`
 */
export function writeChip(features: Set<Feature>, { share }: Tools, writes: string): {
    declarations: string;
    step: string;
    sample: string;
};
/** The noise moves on after each of the 18 operators. */
export const NEXT_NOISE: "noise = noise >> 1 | ((noise ^ noise >> 14) & 1) << 22;";
export function tremoloAt(time: string): string;
export function vibratoAt(time: string): string;
export function ringOf(hat: string, cymbal: string): string;
import type { Feature } from './writes.js';
import type { Tools } from '../../generator.js';
