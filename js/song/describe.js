// What a song holds, for `info`.

import { cellsOf, columnsOf } from './cells.js';
import { engineName } from './instruments.js';
import { SONG_RATE } from './score.js';
import { Timeline } from './timeline.js';

/** @import { Pattern, Song, Track } from './score.js' */

/** For each row, and the end, how many notes come before it. @param {Pattern} pattern */
function notesBefore(pattern) {
  const counts = [0];
  for (const [i, row] of pattern.entries())
    counts.push(counts[i] + (row ? cellsOf(row).filter(({ note = 0 }) => note > 0).length : 0));
  return counts;
}

/**
 * @param {Track} track
 * @param {Timeline} timeline
 */
function describeTrack([instrument, sequence, patterns, { effect, name, ...rest } = {}], timeline) {
  const counts = patterns.map(notesBefore);
  const columns = columnsOf(patterns);
  return {
    ...(name && { name }),
    engine: engineName(instrument),
    steps: sequence.length,
    patterns: patterns.length,
    ...(columns > 1 && { columns }),
    notes: sequence.reduce(
      (sum, step, i) => sum + (counts[step - 1]?.[timeline.stepRows(i)] ?? 0),
      0,
    ),
    ...rest,
    ...(effect && { effect: effect.engine }),
  };
}

/** @param {Song} song */
export function describeSong(song) {
  const [rowLen, tracks, extras = {}] = song;
  const timeline = new Timeline(song);
  // `info` has the seconds of every piece, and the long lists are given as counts and names.
  const { version, seconds, stepRows, tempo, sounds, ...named } = extras;
  return {
    ...named,
    rowLen,
    bpm: Math.round((600 * SONG_RATE) / timeline.beatRows / timeline.rowLenAt(0)) / 10,
    ...(tempo && { tempoChanges: tempo.length }),
    ...(sounds && { sounds: Object.keys(sounds) }),
    tracks: tracks.map((track) => describeTrack(track, timeline)),
  };
}
