/** @type {Routine} */
export const noteRoutine: Routine;
/** @type {Routine} */
export const chainRoutine: Routine;
export type Terms = Record<string, Term>;
import type { Routine } from '../../generator.js';
import type { Term } from '../../../base/code.js';
