/** @type {Generator} */
export const sonantGenerator: Generator;
import type { Generator } from '../../generator.js';
