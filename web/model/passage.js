// What to give the player for "play song", "play pattern" and so on.

import { stepsOf, timelineOf } from './song.js';

/**
 * @import { Editor } from './editor.js'
 * @import { Song } from './song.js'
 *
 * @typedef {'song' | 'cursor' | 'pattern' | 'selection' | 'record'} PlayMode 'record' is the pattern too
 *
 * @typedef {object} Passage
 * @property {PlayMode} mode
 * @property {number} from the first row to be heard
 * @property {[number, number]} [range] its first row, and the row after its last
 * @property {[number, number]} [tracks] the first that sounds, and the one after the last
 * @property {number} [pattern] played in place of their sequences
 */

/**
 * Where there is no song to play, it is the cursor's pattern, so that notes can be played into it.
 * @type {(editor: Editor, wanted: PlayMode) => Passage}
 */
export function passageAt({ song, place, area, sheet }, wanted) {
  const timeline = timelineOf(song);
  const stepRow = timeline.stepStart(place.step);
  if (wanted === 'song' && stepsOf(song)) return { mode: wanted, from: 0 };
  if (wanted === 'cursor' && place.step < stepsOf(song)) {
    return { mode: wanted, from: stepRow + (place.pane === 'sequence' ? 0 : place.row) };
  }

  const mode = wanted === 'selection' || wanted === 'record' ? wanted : 'pattern';
  /** @type {(from: number, rows: number) => Passage} */
  const span = (from, rows) => ({ mode, from, range: [from, from + rows] });
  const isWhole = mode !== 'selection';
  const [first, last] = [area.x, area.x + area.width - 1].map((x) => sheet.slots[x].group);
  /** @type {[number, number] | undefined} */
  const tracks = isWhole ? undefined : [first, last + 1];
  if (place.pane === 'sequence') {
    const [step, steps] = isWhole ? [place.step, 1] : [area.y, area.height];
    const from = timeline.stepStart(step);
    return { ...span(from, timeline.stepStart(step + steps) - from), tracks };
  }
  const [row, rows] = isWhole ? [0, sheet.rows] : [area.y, area.height];
  if (place.view === 'step') return { ...span(stepRow + row, rows), tracks };
  return { ...span(row, rows), tracks: [place.track, place.track + 1], pattern: place.pattern };
}

/**
 * The song with only the passage's tracks sounding, and long enough to hold its range.
 * @type {(song: Song, passage: Passage) => Song}
 */
export function songOf(song, { range, tracks: [first, end] = [0, Infinity], pattern }) {
  if (!range) return song;
  // A pattern on its own is whole, and has no place among the tempo changes.
  const timed = pattern === undefined ? song : { ...song, stepRows: [], tempo: [] };
  const steps = timelineOf(timed).stepAt(range[1] - 1) + 1;
  const tracks = song.tracks.map((track, i) => {
    const own = pattern === undefined ? track.sequence : [pattern + 1];
    const heard = i >= first && i < end ? own : [];
    return { ...track, sequence: Array.from({ length: steps }, (_, step) => heard[step] ?? 0) };
  });
  return { ...timed, loop: 0, seconds: undefined, tracks };
}
