/** @type {Generator} */
export const soundboxGenerator: Generator;
export type Values = Record<string, number | undefined>;
import type { Generator } from '../../generator.js';
