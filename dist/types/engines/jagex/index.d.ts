/** @type {Engine} */
export const jagex: Engine;
import type { Engine } from '../engine.js';
