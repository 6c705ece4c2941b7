// The song as the editor holds it: the stored array, with names for its parts and no gaps.

import { inOldestForm } from '../../js/engines/index.js';
import { BEAT_ROWS, PATTERN_ROWS } from '../../js/song/score.js';
import { Timeline } from '../../js/song/timeline.js';
import { isSame, remembered } from './values.js';

/**
 * @import { Instrument, Pattern, Song as SongArray, Sound, Track as TrackArray } from '../../js/song/score.js'
 *
 * @typedef {object} Track
 * @property {number} id tells it from the others when they are moved; it is not stored
 * @property {Instrument} instrument
 * @property {number[]} sequence pattern numbers, from 1; 0 is silence
 * @property {Pattern[]} patterns
 * @property {string} name
 * @property {number} [program]
 * @property {number} volume
 * @property {number} pan
 * @property {{ engine: string, [field: string]: any }} [effect]
 *
 * @typedef {object} Song docs/songs.md explains the fields
 * @property {number} rowLen
 * @property {string} title
 * @property {string} author
 * @property {number} loop
 * @property {number} patternRows
 * @property {number[]} stepRows in normal form
 * @property {number} beatRows
 * @property {number} swing
 * @property {[row: number, rowLen: number][]} tempo
 * @property {number} [tuning]
 * @property {number} volume
 * @property {number} [seconds]
 * @property {Record<string, Sound>} sounds
 * @property {Track[]} tracks at least one
 */

/** What is not stored, in the order of the normal form. */
const USUAL_SONG = {
  title: '',
  author: '',
  loop: 0,
  patternRows: PATTERN_ROWS,
  stepRows: [],
  beatRows: BEAT_ROWS,
  swing: 0,
  tempo: [],
  tuning: undefined,
  volume: 1,
  seconds: undefined,
  sounds: {},
};
const USUAL_TRACK = { name: '', program: undefined, volume: 1, pan: 0, effect: undefined };

const SILENT_INSTRUMENT = Array(29).fill(0);

/** @type {(instrument: Instrument) => Track} */
export const newTrack = (instrument) => ({
  ...USUAL_TRACK,
  id: 0,
  instrument,
  sequence: [],
  patterns: [],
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

/** @type {(song: Song) => Timeline} */
export const timelineOf = remembered(
  (song) =>
    new Timeline([song.rowLen, song.tracks.map(({ sequence }) => [[], sequence, []]), song]),
);

/**
 * @param {SongArray} array in normal form
 * @returns {Song}
 */
export function fromArray([rowLen, given, { version: _, ...extras } = {}]) {
  /** @type {Track[]} */
  const tracks = given.map(([instrument, sequence, patterns, own], id) => ({
    ...newTrack(instrument),
    id,
    sequence,
    patterns,
    ...own,
  }));
  if (!tracks.length) tracks.push(newTrack(SILENT_INSTRUMENT));
  return { ...USUAL_SONG, ...extras, rowLen, tracks };
}

/** @type {(values: Record<string, any>, usual: object) => object} */
const unusual = (values, usual) =>
  Object.fromEntries(
    Object.entries(usual).flatMap(([name, value]) =>
      isSame(values[name], value) ? [] : [[name, values[name]]],
    ),
  );

/** @type {(track: Track) => TrackArray} */
function trackToArray(track) {
  const { instrument, sequence, patterns } = track;
  const extras = unusual(track, USUAL_TRACK);
  return Object.keys(extras).length
    ? [instrument, sequence, patterns, extras]
    : [instrument, sequence, patterns];
}

/**
 * @param {Song} song
 * @returns {SongArray} in normal form
 */
export const toArray = (song) =>
  inOldestForm([song.rowLen, song.tracks.map(trackToArray), unusual(song, USUAL_SONG)]);
