export function endOfEffect(bytes: Uint8Array, offset: number, layout: Effect["layout"]): number;
export function standAlone(bytes: Uint8Array, layout: Effect["layout"]): Uint8Array;
/**
 * @param {Effect} effect as `checkEffect` returns it
 * @returns {Uint8Array}
 */
export function toSynth(effect: Effect): Uint8Array;
export function fromSynth(bytes: Uint8Array): Effect | undefined;
import type { Effect } from './effect.js';
