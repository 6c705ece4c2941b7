// A tone's filter. One that stands still is designed here, and one that moves in the script.
// Both round each step to 32 bits, as wasm/jagex/filter.c does.

import { code, literal } from '../../../base/code.js';

/**
 * @import { Filter, Pair } from '../effect.js'
 * @import { Term } from '../../../base/code.js'
 */

const { fround } = Math;
const ONE = 65536;
const LOWEST_HERTZ = 32.703197;

/** @param {number} decibels */
const attenuate = (decibels) => fround(10 ** -fround(decibels / 20));

/**
 * The polynomial that has two roots for each pair, in fixed point.
 * @param {Pair[]} pairs
 * @param {number} gain
 */
function coefficientsOf(pairs, gain) {
  let terms = [1];
  for (const { frequency, magnitude } of pairs) {
    const radius = fround(1 - attenuate((magnitude * 100) / ONE));
    const hertz = fround(fround(2 ** (frequency / 8192)) * fround(LOWEST_HERTZ));
    const cosine = fround(Math.cos(fround(fround(hertz * fround(Math.PI)) / 11025)));
    const [linear, square] = [fround(-2 * radius * cosine), fround(radius * radius)];
    terms = [...terms, 0, 0].map((term, i) =>
      fround(
        fround(fround(square * (terms[i - 2] ?? 0)) + fround(linear * (terms[i - 1] ?? 0))) + term,
      ),
    );
  }
  return terms.map((term) => (fround(term * gain) * ONE) | 0);
}

/** @type {(list: number[] | number[][]) => string} */
export const listText = (list) =>
  `[${list.map((one) => (Array.isArray(one) ? listText(one) : literal(one)))}]`;

/** @type {(from: number, to?: number) => number[]} */
const sweep = (from, to = from) => (from === to ? [from] : [from, to]);

/**
 * A filter's columns in the table of tones.
 * @param {Filter} filter
 * @param {boolean} isDesigned whether the script designs filters
 */
export function filterValues({ gain, endGain, zeros, poles }, isDesigned) {
  if (!isDesigned) {
    return {
      zeros: listText(coefficientsOf(zeros, attenuate((gain * 200) / ONE))),
      poles: poles.length ? listText(coefficientsOf(poles, 1)) : 0,
    };
  }
  /** @param {Pair[]} pairs */
  const pairsText = (pairs) =>
    `[${pairs.map((pair) => listText([sweep(pair.frequency, pair.endFrequency), sweep(pair.magnitude, pair.endMagnitude)]))}]`;
  return {
    gains: listText(sweep(gain, endGain)),
    zeroPairs: pairsText(zeros),
    polePairs: pairsText(poles),
  };
}

/**
 * Sets `zeros` and `poles` for the frame that is `time - lead` into the tone.
 * @param {Term} progress from 0 to 65535
 */
export const designCode = (progress) => code`
  let round = Math.fround,
    sweep = ([from, to = from]) => round(round((to - from) * ${progress} / 65536) + from),
    attenuate = level => round(10 ** -round(round(level * 100 / 65536) / 20)),
    design = (pairs, gain) => pairs.reduce((terms, [frequency, radius]) => (
      radius = round(1 - attenuate(sweep(radius))),
      frequency = round(-2 * radius * round(Math.cos(round(round(round(round(
        2 ** (sweep(frequency) / 8192)) * round(${LOWEST_HERTZ})) * round(Math.PI)) / 11025)))),
      [...terms, 0, 0].map((term, i) => round(round(
        round(round(radius * radius) * terms[i - 2] || 0) + round(frequency * terms[i - 1] || 0)) + term))
    ), [1]).map(term => round(term * gain) * 65536 | 0);
  zeros = design(zeroPairs, attenuate(sweep(gains) * 2));
  poles = design(polePairs, 1);`;

/**
 * Sets `sample` from the tone's `raw` samples and the earlier `filtered` ones.
 * @param {Filter[]} filters all that the script has
 * @param {boolean} isDesigned
 */
export function convolutionCode(filters, isDesigned) {
  // Only four pairs make terms so large that a product can pass 2 ** 53.
  const isWide = filters.some(({ zeros, poles }) => Math.max(zeros.length, poles.length) > 3);
  /** @param {string} input */
  const scaled = (input) =>
    isWide
      ? `(${input} >> 16) * term + Math.floor((${input} & 65535) * term / 65536)`
      : `Math.floor(${input} * term / 65536) | 0`;
  const withPoles = filters.filter(({ poles }) => poles.length).length;
  const hasPoles = !isDesigned && withPoles < filters.length && 'if (poles)';
  // The poles' first term meets this frame's output, which is still 0.
  return code`
    sample = 0;
    zeros.map((term, i) => sample += ${scaled('raw[time - i]')});
    ${
      withPoles > 0 &&
      code`${hasPoles} poles.map((term, i) => sample -= ${scaled('filtered[time - i]')});
      filtered[time] = sample;`
    }
    sample |= 0;`;
}
