export function constantIn(unit: Unit, index: number): number;
/** @import { Unit } from './index.js' */
/** @type {(length: number, text: (index: number) => string, between: string) => string} */
export const repeated: (length: number, text: (index: number) => string, between: string) => string;
/**
 * The option that `which` numbers, or the nearest.
 * @type {(which: string, count: number, option: (index: number) => string) => string}
 */
export const chosen: (which: string, count: number, option: (index: number) => string) => string;
import type { Unit } from './index.js';
