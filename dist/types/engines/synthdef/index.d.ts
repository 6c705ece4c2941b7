/** @type {Engine} */
export const synthdef: Engine;
import type { Engine } from '../engine.js';
