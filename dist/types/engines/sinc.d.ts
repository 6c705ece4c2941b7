/**
 * An expression for what lies at `position` in the array `samples`, which is silent beyond its ends.
 * @param {Tools} tools
 * @param {Term} bandwidth what passes, as a fraction of half the samples' rate
 */
export function sincOfSamples({ share, isSmallest }: Tools, bandwidth: Term): string;
/**
 * @import { Term } from '../base/code.js'
 * @import { Tools } from './generator.js'
 */
/** It reads this many samples to either side, divided by the bandwidth. */
export const SINC_REACH: 16;
import type { Tools } from './generator.js';
import type { Term } from '../base/code.js';
