// Writes pl_synth's C structs.

import { withoutTrailingZeros } from '../../song/text.js';

/** @import { Song } from '../../song/score.js' */

/** C has no empty initialiser. @param {number[]} numbers */
const braces = (numbers) => `{${numbers.length ? numbers : 0}}`;

/** @param {Song} song a plain one */
export function songToC([rowLen, tracks]) {
  const structs = tracks.map(([instrument, sequence, patterns]) => {
    // pl_synth.h does not check a step against the patterns that exist.
    const steps = sequence.map((step) => (step > patterns.length ? 0 : step));
    const notes = (patterns.length ? patterns : [[]]).map(
      (pattern) =>
        `        {.notes = ${braces(withoutTrailingZeros(/** @type {number[]} */ (pattern)))}},\n`,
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
