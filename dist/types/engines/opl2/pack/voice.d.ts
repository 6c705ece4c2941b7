export const INSTANT: -1e6;
export const NO_DEPTH: 10;
export const MUTE: 999;
export const SNARE: number;
export const CYMBAL: number;
export const HI_HAT: number;
/** @type {Routine} */
export const voiceRoutine: Routine;
import type { Routine } from '../../generator.js';
