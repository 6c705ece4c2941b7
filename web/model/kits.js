// Changes to a kit. Each returns a new one.

import { HIGHEST_NOTE } from './notes.js';
import { setIn, times } from './values.js';

/**
 * @import { Kit } from '../../js/song/kit.js'
 */

/** The notes that have a sound, rising. @param {Kit} kit */
export const keysOf = ({ notes }) => Object.keys(notes).map(Number);

/** The first without a sound from this one on, going round. @type {(kit: Kit, from: number) => number | undefined} */
export const freeKey = ({ notes }, from) =>
  times(HIGHEST_NOTE, (i) => ((from - 1 + i) % HIGHEST_NOTE) + 1).find((key) => !notes[key]);

/** Moves a sound to another note. One that is there takes its place. @type {(kit: Kit, from: number, to: number) => Kit} */
export const withKeysSwapped = (kit, from, to) =>
  setIn(setIn(kit, ['notes', from], kit.notes[to]), ['notes', to], kit.notes[from]);
