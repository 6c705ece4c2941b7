// Writes songs and lone instruments as JavaScript.

import { scriptJson } from '../base/json.js';

/** @import { Song } from './score.js' */

/** @param {number[]} numbers */
export function withoutTrailingZeros(numbers) {
  return numbers.slice(0, numbers.findLastIndex(Boolean) + 1);
}

/** A list with holes for its zeros, and of the same length. @param {number[]} numbers */
const sparse = (numbers) =>
  `[${numbers.map((number, i) => (number || i === numbers.length - 1 ? number : ''))}]`;

// pl_synth works out a track's length from the echo's two values, so they have to be there.
const PL_SYNTH_LEAST_VALUES = 22;

/** @param {import('./score.js').Instrument} instrument */
export function instrumentToJs(instrument) {
  if (!Array.isArray(instrument)) return scriptJson(instrument);
  const length = Math.max(withoutTrailingZeros(instrument).length, PL_SYNTH_LEAST_VALUES);
  return sparse(instrument.slice(0, length));
}

/** The shortest array, with holes. @param {Song} song */
export function songToJs([rowLen, tracks, extras]) {
  const rows = tracks.map(([instrument, sequence, patterns, trackExtras]) => {
    const notes = patterns.map((pattern) => sparse(withoutTrailingZeros(pattern)));
    const more = trackExtras ? `,${scriptJson(trackExtras)}` : '';
    return `[${instrumentToJs(instrument)},${sparse(sequence)},[${notes}]${more}]`;
  });
  return `[${rowLen},[${rows}]${extras ? `,${scriptJson(extras)}` : ''}]`;
}
