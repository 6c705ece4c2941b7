// SoundBox's songs and instruments as data in a program.

import { checkInteger, checkList, isRecord, wrongValue } from '../../base/check.js';
import { MAX_PATTERNS, MAX_STEPS, MAX_TRACKS } from '../../base/limits.js';
import { INSTRUMENT, SONG, STATED } from '../priorities.js';
import { importSong } from './import.js';
import { patchOf } from './instrument.js';
import { isSweep, layoutOf, SWEEP_WHEN_ON, VALUES } from './values.js';

const SONG_KEYS = ['songData', 'rowLen', 'patternLen', 'endPattern', 'numChannels'];
const LAYOUT_LENGTHS = [29, 28, 26, 24];
const USUAL_PATTERN_ROWS = 32;
const MOST_PATTERN_ROWS = 256;

/** @param {unknown} list */
const isValueList = (list) =>
  Array.isArray(list) &&
  LAYOUT_LENGTHS.includes(list.length) &&
  list.every((value) => value === null || typeof value !== 'object');

/**
 * A minifier may rename the keys, but it keeps the export's order.
 * @param {Record<string, unknown>} record
 * @param {string[]} keys
 * @returns {Record<string, unknown>}
 */
const renamed = (record, keys) =>
  Object.fromEntries(Object.values(record).map((value, i) => [keys[i], value]));

/** @param {Record<string, unknown>} song */
function hasRenamedKeys(song) {
  if (SONG_KEYS.some((key) => key in song || `_${key}` in song)) return false;
  const [tracks, ...numbers] = Object.values(song);
  const [values, ...lists] = Array.isArray(tracks) ? Object.values(Object(tracks[0])) : [];
  return (
    numbers.length === SONG_KEYS.length - 1 &&
    numbers.every(Number.isInteger) &&
    isValueList(values) &&
    lists.length === 2 &&
    lists.every(Array.isArray)
  );
}

/** @param {unknown} value */
function isSong(value) {
  if (!isRecord(value)) return false;
  const tracks = value.songData ?? value._songData;
  return Array.isArray(tracks)
    ? tracks.some((track) => isRecord(track) && 'i' in track)
    : hasRenamedKeys(value);
}

/**
 * @param {unknown} given
 * @param {string} place
 * @param {string[]} warnings
 */
function readValues(given, place, warnings) {
  const list = checkList(given, place, VALUES.length, 'instrument values');
  if (list.length && !LAYOUT_LENGTHS.includes(list.length)) {
    const guess = `they are read as the first of ${VALUES.length}`;
    warnings.push(`${place}: no version of SoundBox has ${list.length} values; ${guess}`);
  }
  const names = layoutOf(list.length);
  /** @type {import('./import.js').Track['change']} */
  const change = (index, raw) => {
    const name = names[index];
    if (!name) return undefined;
    const value = typeof raw === 'boolean' ? Number(raw) : raw;
    const isSwitch = names.length < VALUES.length && isSweep(name) && value === 1;
    return { [name]: isSwitch ? SWEEP_WHEN_ON : value };
  };
  return { change, patch: patchOf(Object.assign({}, ...list.map((value, i) => change(i, value)))) };
}

/**
 * @param {Record<string, unknown>} object
 * @param {string[]} warnings
 */
function readSong(object, warnings) {
  const isRenamed = hasRenamedKeys(object);
  if (isRenamed) warnings.push(`its keys are renamed, and are read as ${SONG_KEYS.join(', ')}`);

  /** @type {(value: unknown, place: string, keys: string[]) => Record<string, unknown>} */
  const fieldsOf = (value, place, keys) => {
    if (value && !isRecord(value)) throw wrongValue(value, place, `an object with ${keys}`);
    const record = isRecord(value) ? value : {};
    return isRenamed && !keys.every((key) => key in record) ? renamed(record, keys) : record;
  };
  const song = fieldsOf(object, 'the song', SONG_KEYS);
  const [songData, rowLen, patternLen, endPattern, numChannels] = SONG_KEYS.map(
    (key) => song[key] ?? song[`_${key}`] ?? undefined,
  );

  const listed = checkList(songData, 'the song', MAX_TRACKS, 'tracks');
  const count = checkInteger(numChannels ?? listed.length, 'numChannels', 1, Infinity);
  const tracks = listed.slice(0, count).map((track, number) => {
    const place = `track ${number + 1}`;
    const { i, p, c } = fieldsOf(track, place, ['i', 'p', 'c']);
    const patterns = checkList(c, place, MAX_PATTERNS, 'patterns').map((pattern, k) => {
      const where = `${place}, pattern ${k + 1}`;
      const { n, f } = fieldsOf(pattern, where, ['n', 'f']);
      return {
        notes: checkList(n, where, Infinity, 'notes'),
        commands: checkList(f, where, Infinity, 'commands'),
      };
    });
    const sequence = checkList(p, place, Infinity, 'steps');
    return { ...readValues(i, place, warnings), sequence, patterns };
  });

  // Before it had numChannels, SoundBox counted two steps too many.
  const extra = numChannels === undefined ? -1 : 1;
  const longest = Math.max(1, ...tracks.map(({ sequence }) => sequence.length));
  if (endPattern === undefined) warnings.push('it has no endPattern, so all its steps are played');
  const end = endPattern ?? longest - extra;
  const steps = checkInteger(end, 'endPattern', 1 - extra, MAX_STEPS - extra) + extra;
  const rows = checkInteger(patternLen ?? USUAL_PATTERN_ROWS, 'patternLen', 1, MOST_PATTERN_ROWS);
  return importSong({ rowLen, patternRows: rows, steps, tracks });
}

/**
 * @param {unknown} list
 * @returns {import('../engine.js').Draft}
 */
function readInstrument(list) {
  /** @type {string[]} */
  const warnings = [];
  const { patch } = readValues(list, 'the instrument', warnings);
  return { kind: 'instrument', instrument: patch, warnings };
}

/** @type {import('../engine.js').Form[]} */
export const FORMS = [
  {
    // Before Sonant's legacy object, which has a songData too.
    priority: SONG - 1,
    rank: SONG,
    matches: ({ value }) => isSong(value),
    read({ value }) {
      /** @type {string[]} */
      const warnings = [];
      return { kind: 'song', song: readSong(value, warnings), warnings };
    },
  },
  {
    priority: INSTRUMENT,
    matches: ({ value }) => isRecord(value) && isValueList(value.i) && !('p' in value),
    read: ({ value }) => readInstrument(value.i),
  },
  {
    priority: STATED,
    rank: INSTRUMENT,
    matches: ({ value }, options) => Object(options).as === 'soundbox' && isValueList(value),
    read: ({ value }) => readInstrument(value),
  },
];
