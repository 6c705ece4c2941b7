// What a song uses, and so the oldest form that holds it.

import { CELL_FIELDS, cellsOf } from './cells.js';
import { engineName, versionOfInstrument } from './instruments.js';
import { NOTE_OFF } from './score.js';

/**
 * @import { Engines } from './instruments.js'
 * @import { Pattern, Song, Track } from './score.js'
 */

const FIRST_EXTRAS = ['version', 'title', 'author', 'loop', 'pan', 'effect'];

/** The extras that change nothing in how a song sounds. */
const LABELS = ['version', 'title', 'author', 'beatRows', 'sounds', 'name', 'program'];

const CELL_FEATURES = {
  volume: 'note volume',
  delay: 'delay',
  cut: 'note-off',
  slide: 'slide',
  track: 'track command',
  instrument: 'instrument command',
  over: '',
};

/** Whether any row is more than a number. @param {Pattern[]} patterns */
const hasCells = (patterns) =>
  patterns.some((pattern) => pattern.some((row) => typeof row === 'object'));

/** @param {Pattern[]} patterns */
function featuresOfPatterns(patterns) {
  const features = new Set();
  for (const row of patterns.flat()) {
    if (Array.isArray(row)) features.add('columns');
    for (const cell of row ? cellsOf(row) : []) {
      if (cell.note === NOTE_OFF) features.add('note-off');
      for (const field of CELL_FIELDS) if (field in cell) features.add(CELL_FEATURES[field]);
    }
  }
  features.delete('');
  return /** @type {string[]} */ ([...features]);
}

/** What is heard in a track that pl_synth cannot play, by name. @param {Track} track */
export const extensionsOf = ([instrument, , patterns, extras = {}]) => [
  ...(Array.isArray(instrument) ? [] : [`${engineName(instrument)} instrument`]),
  ...featuresOfPatterns(patterns),
  ...Object.keys(extras).filter((name) => !LABELS.includes(name)),
];

/** What is heard of version 2 in a song's own extras, by name. @param {Song} song */
export const songExtensionsOf = ([rowLen, , extras]) => [
  ...(rowLen % 1 ? ['fractional rowLen'] : []),
  ...Object.keys(extras ?? {}).filter((name) => ![...FIRST_EXTRAS, ...LABELS].includes(name)),
];

/** Whether a track has more than a number in any row. @param {Track} track */
export const hasRichRows = ([, , patterns]) => hasCells(patterns);

/**
 * The version of the oldest image that sounds as a song does.
 * @param {Engines} engines
 * @param {Song} song
 */
export function imageVersionOf(engines, song) {
  /** @param {Track} track */
  const isSecond = ([instrument, , patterns, { effect } = {}]) =>
    hasCells(patterns) ||
    [instrument, effect].some((one) => one && versionOfInstrument(engines, one) > 1);
  return songExtensionsOf(song).length || song[1].some(isSecond) ? 2 : 1;
}

/**
 * Gives a song, which is otherwise in normal form, the oldest version that holds it; or no extras
 * at all, if it is a plain pl_synth song.
 * @param {Engines} engines
 * @param {Song} song
 * @returns {Song}
 */
export function inOldestForm(engines, song) {
  const [rowLen, tracks, { version: _, ...extras } = {}] = song;
  const hasSecondLabels =
    'beatRows' in extras ||
    'sounds' in extras ||
    tracks.some(([, , , own = {}]) => 'name' in own || 'program' in own);
  const version = hasSecondLabels ? 2 : imageVersionOf(engines, song);
  const isPlain =
    version === 1 &&
    !Object.keys(extras).length &&
    tracks.every(
      ([instrument, , patterns, own]) =>
        Array.isArray(instrument) && !own && !patterns.some((rows) => rows.includes(NOTE_OFF)),
    );
  return isPlain ? [rowLen, tracks] : [rowLen, tracks, { version, ...extras }];
}
