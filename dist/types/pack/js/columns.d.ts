/**
 * Past the last value, it gives no number.
 * @param {Term[]} values
 * @returns {Term}
 */
export function writeList(values: Term[]): Term;
/**
 * @param {(Term | undefined)[]} given undefined where any value will do
 * @returns {Term}
 */
export function writeColumn(given: (Term | undefined)[]): Term;
export function tidy(value: number): number;
import type { Term } from '../../base/code.js';
