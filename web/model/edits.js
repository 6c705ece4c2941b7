// Changes to a song. Each returns a new song, or throws a KilotoneError that says why it cannot.

import { KilotoneError } from '../../js/base/error.js';
import { MAX_PATTERNS, MAX_STEPS, MAX_TRACKS } from '../../js/base/limits.js';
import { cellsOf, rowOf } from '../../js/song/cells.js';
import { stepsOf } from './song.js';
import { retimed } from './timing.js';
import { setIn, times } from './values.js';

/**
 * @import { Cell, Pattern } from '../../js/song/score.js'
 * @import { Song, Track } from './song.js'
 */

/** @type {(song: Song) => Pattern} */
const emptyPattern = (song) => Array(song.patternRows).fill(0);

/** @type {(count: number, most: number, things: string) => void} */
function checkRoom(count, most, things) {
  if (count > most) throw new KilotoneError('limit', `the limit is ${most} ${things}`);
}

/** @type {(song: Song, index: number, changes: Partial<Track>) => Song} */
const changeTrack = (song, index, changes) =>
  setIn(song, ['tracks', index], { ...song.tracks[index], ...changes });

/** @type {(list: number[], length: number) => number[]} */
const padded = (list, length) => times(Math.max(list.length, length), (i) => list[i] ?? 0);

/** @type {(song: Song, change: (sequence: number[]) => number[]) => Song} */
const changeSequences = (song, change) => ({
  ...song,
  tracks: song.tracks.map((track) => ({ ...track, sequence: change(track.sequence) })),
});

/** @type {(song: Song, index: number, track: Track) => Song} */
export function insertTrack(song, index, track) {
  checkRoom(song.tracks.length + 1, MAX_TRACKS, 'tracks');
  const id = Math.max(...song.tracks.map((other) => other.id)) + 1;
  return { ...song, tracks: song.tracks.toSpliced(index, 0, { ...track, id }) };
}

/** The only track is emptied instead. @type {(song: Song, index: number) => Song} */
export function removeTrack(song, index) {
  if (song.tracks.length === 1) return changeTrack(song, 0, { sequence: [], patterns: [] });
  return { ...song, tracks: song.tracks.toSpliced(index, 1) };
}

/** @type {(song: Song, a: number, b: number) => Song} */
export function swapTracks(song, a, b) {
  return { ...song, tracks: song.tracks.with(a, song.tracks[b]).with(b, song.tracks[a]) };
}

/**
 * Inserts steps into every track: empty ones, or copies of those before.
 * @type {(song: Song, at: number, count: number, copies?: boolean) => Song}
 */
export function insertSteps(song, at, count, copies = false) {
  const steps = stepsOf(song);
  checkRoom(Math.max(steps, at) + count, MAX_STEPS, 'steps');
  const changed = changeSequences(song, (sequence) => {
    const added = times(count, (i) => (copies && sequence[at - count + i]) || 0);
    const isNeeded = sequence.length > at || sequence.length === steps || added.some(Boolean);
    return isNeeded ? padded(sequence, at).toSpliced(at, 0, ...added) : sequence;
  });
  const lengths = times(count, (i) => (copies && song.stepRows[at - count + i]) || 0);
  const stepRows = padded(song.stepRows, at).toSpliced(at, 0, ...lengths);
  return retimed(song, { ...changed, stepRows }, (step) => (step < at ? step : step + count));
}

/** @type {(song: Song, at: number, count: number) => Song} */
export function removeSteps(song, at, count) {
  const changed = changeSequences(song, (sequence) => sequence.toSpliced(at, count));
  return retimed(song, { ...changed, stepRows: song.stepRows.toSpliced(at, count) }, (step) =>
    step < at ? step : Math.max(step - count, at - 0.5),
  );
}

/**
 * Writes pattern numbers from a step on, and makes the patterns that do not exist yet.
 * @type {(song: Song, track: number, at: number, numbers: number[]) => Song}
 */
export function writeSteps(song, track, at, numbers) {
  const old = song.tracks[track];
  const count = Math.max(old.patterns.length, ...numbers);
  checkRoom(count, MAX_PATTERNS, 'patterns a track');
  const written = padded(old.sequence, at).toSpliced(at, numbers.length, ...numbers);
  // Silence at the end stays only if it was there before, and so was wanted.
  const wanted = old.sequence.at(-1) === 0 ? old.sequence.length : 0;
  return changeTrack(song, track, {
    sequence: written.slice(0, Math.max(wanted, written.findLastIndex(Boolean) + 1)),
    patterns: times(count, (i) => old.patterns[i] ?? emptyPattern(song)),
  });
}

/** Adds it after the others. @type {(song: Song, track: number, notes?: Pattern) => Song} */
export function addPattern(song, track, notes = emptyPattern(song)) {
  const { sequence, patterns } = song.tracks[track];
  checkRoom(patterns.length + 1, MAX_PATTERNS, 'patterns a track');
  return changeTrack(song, track, {
    // A step that names a missing pattern is silent, and must not start to play this one.
    sequence: sequence.map((number) => (number > patterns.length ? 0 : number)),
    patterns: [...patterns, notes],
  });
}

/** @type {(song: Song, track: number, index: number) => Song} */
export function removePattern(song, track, index) {
  const { sequence, patterns } = song.tracks[track];
  const gone = index + 1;
  return changeTrack(song, track, {
    sequence: sequence.map((number) => (number === gone ? 0 : number - Number(number > gone))),
    patterns: patterns.toSpliced(index, 1),
  });
}

/**
 * Writes down one column of a pattern.
 * @type {(song: Song, owner: [track: number, pattern: number], column: number, row: number, values: (number | Cell)[]) => Song}
 */
export function writeCells(song, [track, pattern], column, row, values) {
  const written = song.tracks[track].patterns[pattern].map((old, y) => {
    const value = values[y - row];
    if (value === undefined || (!value && !old)) return old;
    const cells = cellsOf(old);
    [cells[column]] = cellsOf(value);
    return rowOf(cells);
  });
  return setIn(song, ['tracks', track, 'patterns', pattern], written);
}
