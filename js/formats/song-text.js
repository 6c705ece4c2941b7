// Writes songs and lone instruments as JSON, as JavaScript and as pl_synth's C structs.

/** @import { Song } from '../song/score.js' */

/**
 * JSON for people to read and compare: whatever fits a line, or holds only numbers, stays on one.
 * @param {unknown} value
 * @returns {string}
 */
export function formatJson(value, indent = '') {
  if (typeof value !== 'object' || !value) return JSON.stringify(value);
  const isList = Array.isArray(value);
  if (isList && value.every((item) => typeof item === 'number')) return `[${value.join(', ')}]`;
  const inner = `${indent}  `;
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? '' : `${JSON.stringify(key)}: `) + formatJson(item, inner),
  );
  const [open, close] = isList ? '[]' : '{}';
  const line = items.join(', ');
  if (indent.length + line.length <= 80 && !line.includes('\n')) return open + line + close;
  return `${open}\n${inner}${items.join(`,\n${inner}`)}\n${indent}${close}`;
}

/** @param {number[]} numbers */
function withoutTrailingZeros(numbers) {
  return numbers.slice(0, numbers.findLastIndex(Boolean) + 1);
}

/** A list with holes for its zeros, and of the same length. @param {number[]} numbers */
const sparse = (numbers) =>
  `[${numbers.map((number, i) => (number || i === numbers.length - 1 ? number : ''))}]`;

/** JSON that is also safe inside a script tag. @param {unknown} value */
const scriptJson = (value) => JSON.stringify(value).replaceAll('<', '\\u003c');

// pl_synth works out a track's length from the echo's two values, so they have to be there.
const PL_SYNTH_LEAST_VALUES = 22;

/** @param {import('../song/score.js').Instrument} instrument */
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

/** C has no empty initialiser. @param {number[]} numbers */
const braces = (numbers) => `{${numbers.length ? numbers : 0}}`;

/** @param {Song} song a plain one */
export function songToC([rowLen, tracks]) {
  const structs = tracks.map(([instrument, sequence, patterns]) => {
    // pl_synth.h does not check a step against the patterns that exist.
    const steps = sequence.map((step) => (step > patterns.length ? 0 : step));
    const notes = (patterns.length ? patterns : [[]]).map(
      (pattern) => `        {.notes = ${braces(withoutTrailingZeros(pattern))}},\n`,
    );
    return `    {
      .synth = ${braces(/** @type {number[]} */ (instrument))},
      .sequence_len = ${steps.length},
      .sequence = (uint8_t[])${braces(steps)},
      .patterns = (pl_synth_pattern_t[]){
${notes.join('')}      },
    },
`;
  });
  return `pl_synth_song_t song = {
  .row_len = ${rowLen},
  .num_tracks = ${tracks.length},
  .tracks = (pl_synth_track_t[]){
${structs.join('') || '    {.sequence_len = 0},\n'}  },
};
`;
}

/** @param {{ instrument: number[], note: number, rowLen: number }} sound */
export function soundToC({ instrument, note, rowLen }) {
  return `pl_synth_sound_t sound = {
  .synth = ${braces(instrument)},
  .row_len = ${rowLen},
  .note = ${note},
};
`;
}
