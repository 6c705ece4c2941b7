/** @type {Generator} */
export const jagexGenerator: Generator;
import type { Generator } from '../../generator.js';
