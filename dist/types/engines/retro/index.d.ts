/** @type {Engine} */
export const retro: Engine;
import type { Engine } from '../engine.js';
