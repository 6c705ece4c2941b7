// The forms that Sonant songs had before pl_synth's array, and pl_synth's C structs. Each becomes
// an array that is yet to be checked.

import { checkInteger, checkList, isRecord, wrongValue } from '../../base/check.js';
import { MAX_STEPS } from '../../base/limits.js';
import { PATTERN_ROWS } from '../../song/score.js';
import { ADDED_LFO, LFO_ON_PITCH, SONANT_FIELDS } from './instrument.js';

const MASTER = SONANT_FIELDS.indexOf('env_master');

/** The players before pl_synth are twice as loud. */
const OLDER_GAIN = 2;

/** As in the one game that is known to have such lists. */
const ROWS_A_FLAT_NOTE = 3;

/** pl_synth.h counts its oscillators from 0. */
const C_FIELDS = SONANT_FIELDS.map((name) =>
  name.replace(/^osc(\d)/, (_, number) => `osc${number - 1}`).replace('lfo_osc1', 'lfo_osc'),
);

/**
 * @param {unknown} value
 * @param {string} place
 * @param {string} things
 */
const listOf = (value, place, things) => checkList(value, place, Infinity, things);

/**
 * @param {unknown} tracks
 * @returns {Record<string, unknown>[]}
 */
function trackRecords(tracks) {
  return listOf(tracks, 'the song', 'tracks').map((track, i) => {
    if (!isRecord(track)) throw wrongValue(track, `track ${i + 1}`, 'an object with named fields');
    return track;
  });
}

/**
 * Cuts a sequence to the stated steps, and drops the zeros at its end.
 * @param {unknown} sequence
 * @param {number} steps
 * @param {string} place
 */
export function trimSequence(sequence, steps, place) {
  const kept = listOf(sequence, place, 'steps').slice(0, steps);
  return kept.slice(0, kept.findLastIndex(Boolean) + 1);
}

/**
 * An instrument that sounds here as these values did in an older player.
 * @param {unknown} given
 * @param {string} place
 * @param {{ addsLfo: boolean }} player
 */
export function fromOlderPlayer(given, place, { addsLfo }) {
  const values = listOf(given, place, 'instrument values');
  if (typeof values[MASTER] === 'number') values[MASTER] *= OLDER_GAIN;
  const flag = values[LFO_ON_PITCH];
  if (addsLfo && (flag === true || (typeof flag === 'number' && flag > 0)))
    values[LFO_ON_PITCH] = ADDED_LFO;
  return values;
}

/**
 * @param {Record<string, unknown>} object
 * @param {string} place
 */
export function fromLegacyInstrument(object, place) {
  return fromOlderPlayer(
    SONANT_FIELDS.map((name) => object[name]),
    place,
    { addsLfo: true },
  );
}

/**
 * The sequence and the patterns of a track that is one flat list of notes.
 * @param {unknown} notes
 * @param {string} place
 */
function fromFlatNotes(notes, place) {
  const most = Math.floor((MAX_STEPS * PATTERN_ROWS) / ROWS_A_FLAT_NOTE);
  const rows = checkList(notes, place, most, 'notes').flatMap((note, i) => [
    checkInteger(note ?? 0, `${place}, note ${i + 1}`, 0, 255),
    ...Array(ROWS_A_FLAT_NOTE - 1).fill(0),
  ]);
  /** @type {Map<string, number>} */
  const numbers = new Map();
  const patterns = [];
  const sequence = [];
  for (let row = 0, last = rows.findLastIndex(Boolean); row <= last; row += PATTERN_ROWS) {
    const pattern = rows.slice(row, row + PATTERN_ROWS);
    const key = pattern.join();
    if (pattern.some(Boolean) && !numbers.has(key)) numbers.set(key, patterns.push(pattern));
    sequence.push(numbers.get(key) ?? 0);
  }
  return [sequence, patterns];
}

/**
 * @param {unknown[]} song
 * @param {unknown} seconds its stated length, if any
 */
const withLength = (song, seconds) => (seconds ? [...song, { seconds }] : song);

/** @param {Record<string, unknown>} object */
export function fromLegacySong({ rowLen, endPattern, songLen, songData }) {
  const steps = Math.max(checkInteger(endPattern ?? Infinity, 'endPattern', 0, Infinity) - 1, 0);
  const tracks = trackRecords(songData).map((track, i) => {
    const place = `track ${i + 1}`;
    const instrument = fromLegacyInstrument(track, place);
    if (track.notes && !track.p) return [instrument, ...fromFlatNotes(track.notes, place)];
    const patterns = listOf(track.c, place, 'patterns').map((one) => (isRecord(one) ? one.n : one));
    return [instrument, trimSequence(track.p, steps, place), patterns];
  });
  return withLength([rowLen, tracks], songLen);
}

/** @param {unknown[]} array */
export function fromQ1k3([rowLen, stated, seconds, given]) {
  const steps = checkInteger(stated ?? Infinity, 'the steps', 0, Infinity);
  const tracks = listOf(given, 'the song', 'tracks').map((track, i) => {
    const place = `track ${i + 1}`;
    const [instrument, sequence, patterns] = listOf(track, place, 'parts');
    return [
      fromOlderPlayer(instrument, place, { addsLfo: false }),
      trimSequence(sequence, steps, place),
      patterns,
    ];
  });
  return withLength([rowLen, tracks], seconds);
}

/** @param {unknown} synth */
export const fromCInstrument = (synth) =>
  isRecord(synth) ? C_FIELDS.map((name) => synth[name]) : synth;

/**
 * As many items as a struct's count says. C's `{}` is an empty list.
 * @param {unknown} value
 * @param {unknown} count
 * @param {string} place
 */
function counted(value, count, place) {
  const items = listOf(isRecord(value) && !Object.keys(value).length ? [] : value, place, 'items');
  return items.slice(0, checkInteger(count ?? items.length, place, 0, items.length));
}

/** @param {Record<string, unknown>} struct */
export function fromCSong(struct) {
  const tracks = trackRecords(counted(struct.tracks, struct.num_tracks, 'num_tracks'));
  return [
    struct.row_len,
    tracks.map((track, i) => [
      fromCInstrument(track.synth),
      counted(track.sequence, track.sequence_len, `track ${i + 1}: sequence_len`),
      counted(track.patterns, undefined, `track ${i + 1}: patterns`).map((pattern) =>
        counted(
          isRecord(pattern) ? pattern.notes : pattern,
          undefined,
          `track ${i + 1}: notes`,
        ).flat(),
      ),
    ]),
  ];
}
