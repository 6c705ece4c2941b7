// Writes songs and lone instruments as JavaScript, and songs as JSON.

import { formatJson, scriptJson } from '../base/json.js';
import { BEAT_ROWS } from './score.js';

/** @import { Pattern, Row, Song } from './score.js' */

/** @type {<T>(list: T[]) => T[]} */
export function withoutTrailingZeros(list) {
  return list.slice(0, list.findLastIndex(Boolean) + 1);
}

/** A list with holes for its zeros, and of the same length. @type {(list: Row[]) => string} */
const sparse = (list) =>
  `[${list.map((item, i) => {
    if (Array.isArray(item)) return sparse(item);
    return item || i === list.length - 1 ? scriptJson(item) : '';
  })}]`;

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

/**
 * A pattern with chords or commands has a line for each beat, so that a change is a change to one line.
 * @param {Pattern} pattern
 * @param {number} beatRows
 * @param {string} indent
 */
function formatPattern(pattern, beatRows, indent) {
  const rows = withoutTrailingZeros(pattern).map((row) => formatJson(row, '', undefined, Infinity));
  const lines = [];
  for (let i = 0; i < rows.length; i += beatRows)
    lines.push(rows.slice(i, i + beatRows).join(', '));
  return `[\n${indent}  ${lines.join(`,\n${indent}  `)}\n${indent}]`;
}

/** @param {Song} song */
export function songToJson(song) {
  /** @type {Set<unknown>} */
  const rich = new Set(
    song[1].flatMap(([, , patterns]) =>
      patterns.filter((pattern) => pattern.some((row) => typeof row === 'object')),
    ),
  );
  const beatRows = song[2]?.beatRows ?? BEAT_ROWS;
  return formatJson(song, '', (value, indent) =>
    rich.has(value) ? formatPattern(/** @type {Pattern} */ (value), beatRows, indent) : undefined,
  );
}
