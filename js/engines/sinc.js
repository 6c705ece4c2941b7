// Reads between samples with a windowed sinc, for engines that run at a rate of their own.

import { code } from '../base/code.js';

/**
 * @import { Term } from '../base/code.js'
 * @import { Tools } from './generator.js'
 */

/** It reads this many samples to either side, divided by the bandwidth. */
export const SINC_REACH = 16;

const ENTRIES_A_LOBE = 2048;
const ENTRIES_A_RADIAN = Math.round(ENTRIES_A_LOBE / Math.PI);

/**
 * An expression for what lies at `position` in the array `samples`, which is silent beyond its ends.
 * @param {Tools} tools
 * @param {Term} bandwidth what passes, as a fraction of half the samples' rate
 */
export function sincOfSamples({ share, isSmallest }, bandwidth) {
  /** @param {string} angle never 0 */
  const weight = (angle) =>
    code`Math.sin(angle = ${angle}) / angle * Math.cos(angle / ${2 * SINC_REACH}) ** 2`;
  const weights =
    !isSmallest &&
    share(
      'sincWeights',
      code`new Float32Array(${SINC_REACH * ENTRIES_A_LOBE}).map((angle, i) =>
        ${weight(`(i + .5) / ${ENTRIES_A_RADIAN}`)})`,
    );
  const tap = weights
    ? code`${weights}[Math.abs(i - position) * bandwidth * ${ENTRIES_A_LOBE} | 0]`
    : weight('(i - position) * bandwidth * Math.PI || 1e-9');
  const sinc = share(
    'sinc',
    code`(samples, position, bandwidth) => {
      let ${!weights && 'angle,'} total = 0, i = position - ${SINC_REACH} / bandwidth | 0;
      for (; i < position + ${SINC_REACH} / bandwidth; i++) total += samples[i] * ${tap} || 0;
      return total * bandwidth
    }`,
  );
  return code`${sinc}(samples, position, ${bandwidth})`;
}
