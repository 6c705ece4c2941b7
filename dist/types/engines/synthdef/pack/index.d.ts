/** @type {Generator} */
export const synthdefGenerator: Generator;
import type { Generator } from '../../generator.js';
