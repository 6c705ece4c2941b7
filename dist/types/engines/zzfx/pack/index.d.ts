/** @type {Generator} */
export const zzfxGenerator: Generator;
import type { Generator } from '../../generator.js';
