// The song as the editor holds it: the stored array, with names for its parts.

import { inOldestForm } from '../../js/engines/index.js';
import { PATTERN_ROWS } from '../../js/song/score.js';

/**
 * @import { Instrument, Song as SongArray, Track as TrackArray } from '../../js/song/score.js'
 *
 * @typedef {object} Track
 * @property {number} id tells it from the others when they are moved; it is not stored
 * @property {Instrument} instrument
 * @property {number[]} sequence pattern numbers, from 1; 0 is silence
 * @property {number[][]} patterns
 * @property {number} volume
 * @property {number} pan
 * @property {{ engine: string, [field: string]: any }} [effect]
 *
 * @typedef {object} Song
 * @property {number} rowLen
 * @property {string} title
 * @property {string} author
 * @property {number} loop the row that a loop returns to
 * @property {Track[]} tracks at least one
 */

/** @type {number[]} */
export const EMPTY_PATTERN = Array(PATTERN_ROWS).fill(0);

const SILENT_INSTRUMENT = Array(29).fill(0);

/** @type {(instrument: Instrument) => Track} */
export const newTrack = (instrument) => ({
  id: 0,
  instrument,
  sequence: [],
  patterns: [],
  volume: 1,
  pan: 0,
});

/** @param {Song} song */
export const stepsOf = ({ tracks }) => Math.max(...tracks.map(({ sequence }) => sequence.length));

/**
 * The index of the pattern that a step plays, or -1.
 * @param {Track} track
 * @param {number} step
 */
export const patternAt = ({ sequence, patterns }, step) =>
  sequence[step] <= patterns.length ? sequence[step] - 1 : -1;

/**
 * @param {SongArray} array in normal form
 * @returns {Song}
 */
export function fromArray([rowLen, given, extras]) {
  const { title = '', author = '', loop = 0, version: _, ...rest } = extras ?? {};
  const tracks = given.map(([instrument, sequence, patterns, trackExtras], id) => ({
    ...newTrack(instrument),
    id,
    sequence,
    patterns: /** @type {number[][]} */ (patterns),
    ...trackExtras,
  }));
  if (!tracks.length) tracks.push(newTrack(SILENT_INSTRUMENT));
  return { ...rest, rowLen, title, author, loop, tracks };
}

/** @type {(track: Track) => TrackArray} */
function trackToArray({ id: _, instrument, sequence, patterns, volume, pan, effect, ...rest }) {
  const extras = {
    ...rest,
    ...(volume !== 1 && { volume }),
    ...(pan && { pan }),
    ...(effect && { effect }),
  };
  return Object.keys(extras).length
    ? [instrument, sequence, patterns, extras]
    : [instrument, sequence, patterns];
}

/**
 * @param {Song} song
 * @returns {SongArray} in normal form
 */
export function toArray({ rowLen, title, author, loop, tracks, ...rest }) {
  const arrays = tracks.map(trackToArray);
  const extras = { ...(title && { title }), ...(author && { author }), ...(loop && { loop }) };
  return inOldestForm([rowLen, arrays, { ...extras, ...rest }]);
}
