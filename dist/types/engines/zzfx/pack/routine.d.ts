export namespace SHAPE {
    let sine: number;
    let triangle: number;
    let saw: number;
    let tangent: number;
    let cubed: number;
    let square: number;
    let wrapped: number;
}
export function periodOf(seconds: number): number;
/** @type {Routine} */
export const routine: Routine;
export type Terms = Record<string, Term>;
import type { Routine } from '../../generator.js';
import type { Term } from '../../../base/code.js';
