// The forms that Sonant songs had before pl_synth's array, and pl_synth's C structs. Each becomes
// an array that is yet to be checked.

import { checkInteger, checkList, isRecord, wrongValue } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { SONANT_FIELDS } from './instrument.js';

const LFO_ON_PITCH = SONANT_FIELDS.indexOf('lfo_osc1_freq');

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
 * Cuts each sequence to the stated steps, and drops the zeros at its end.
 * @param {unknown} tracks
 * @param {number} steps
 */
export function trimSequences(tracks, steps) {
  return listOf(tracks, 'the song', 'tracks').map((track, i) => {
    const [instrument, sequence, patterns] = listOf(track, `track ${i + 1}`, 'parts');
    const kept = listOf(sequence, `track ${i + 1}`, 'steps').slice(0, steps);
    while (kept.length && !kept.at(-1)) kept.pop();
    return [instrument, kept, patterns];
  });
}

/**
 * @param {unknown[]} instrument
 * @param {string} place
 * @param {string[]} warnings
 */
export function warnOfOldLfo(instrument, place, warnings) {
  if (!instrument[LFO_ON_PITCH]) return;
  warnings.push(
    `${place}: older players add the LFO to osc1's pitch (lfo_osc1_freq), ` +
      'where pl_synth and kilotone multiply by it, so it sounds different',
  );
}

/**
 * @param {Record<string, unknown>} object
 * @param {string} place
 * @param {string[]} warnings
 */
export function fromLegacyInstrument(object, place, warnings) {
  if ('i' in object) {
    throw new KilotoneError(
      'unsupported',
      'this is a SoundBox song, which is for another synthesizer than Sonant',
    );
  }
  const instrument = SONANT_FIELDS.map((name) => object[name]);
  warnOfOldLfo(instrument, place, warnings);
  return instrument;
}

/**
 * @param {Record<string, unknown>} object
 * @param {string[]} warnings
 */
export function fromLegacySong({ rowLen, endPattern, songData }, warnings) {
  const tracks = trackRecords(songData).map((track, i) => [
    fromLegacyInstrument(track, `track ${i + 1}`, warnings),
    track.p,
    listOf(track.c, `track ${i + 1}`, 'patterns').map((one) => (isRecord(one) ? one.n : one)),
  ]);
  const end = checkInteger(endPattern ?? Infinity, 'endPattern', 0, Infinity);
  return [rowLen, trimSequences(tracks, Math.max(end - 1, 0))];
}

/** @param {unknown[]} array */
export function fromQ1k3([rowLen, steps, , tracks]) {
  return [rowLen, trimSequences(tracks, checkInteger(steps ?? Infinity, 'the steps', 0, Infinity))];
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
