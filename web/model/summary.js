// A few words that tell one saved song from another.

import { cellsOf } from '../../js/song/cells.js';
import { bpmOf, noteName } from './notes.js';
import { fromArray, stepsOf } from './song.js';

const MOST_NAMES = 3;
const OPENING_NOTES = 4;

/**
 * @param {import('../../js/song/score.js').Song} array
 * @param {(track: import('./song.js').Track) => string} nameOf
 */
export function summaryOf(array, nameOf) {
  const song = fromArray(array);
  const parts = song.tracks
    .map((track) => {
      const cells = track.patterns.flat().filter(Boolean).flatMap(cellsOf);
      return { track, notes: cells.flatMap(({ note = 0 }) => (note > 0 ? note : [])) };
    })
    .filter(({ notes }) => notes.length);
  const names = [...parts.map(({ track }) => nameOf(track)), ...Object.keys(song.sounds)];
  const listed = names.slice(0, MOST_NAMES).join(', ') + (names.length > MOST_NAMES ? '…' : '');
  return {
    title: song.title || (listed ? `Untitled: ${listed}` : 'Untitled'),
    opening: parts[0]?.notes.slice(0, OPENING_NOTES).map(noteName).join(' '),
    notes: parts.reduce((count, { notes }) => count + notes.length, 0),
    steps: stepsOf(song),
    bpm: bpmOf(song.rowLen, song.beatRows),
  };
}
