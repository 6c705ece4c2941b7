// Turns songs and lone notes into jobs for the core. wasm/song/image.h has the layout.

import { joinBytes } from '../base/bytes.js';
import { checkInteger } from '../base/check.js';
import { MAX_ROWS } from '../base/limits.js';
import { KIND_SONG, SET_LOOP_END, SET_LOOP_START } from '../core/abi.js';
import { checkRowLen, PATTERN_ROWS, SONG_RATE } from './score.js';

/**
 * @import { Job } from '../core/core.js'
 * @import { Options } from '../core/options.js'
 * @import { Instrument, Song, Track, TrackExtras } from './score.js'
 *
 * @typedef {{ kind: number, data: Uint8Array }} Encoded an instrument or effect as its engine takes it
 * @typedef {(instrument: any) => Encoded} Encoder
 */

const PLAIN_IMAGE = 1;
export const HOLD_NONE = -1;
const HOLD_UNTIL_RELEASE = -2;

/**
 * All of a track but its patterns, which is the same in both versions.
 * @param {Track} track
 * @param {Encoder} encode
 */
export function trackHead(
  [instrument, sequence, patterns, { volume = 1, pan = 0, effect } = {}],
  encode,
) {
  const { kind, data } = encode(instrument);
  const effectData = effect ? encode(effect).data : new Uint8Array();
  return [
    new Int32Array([kind, data.length, effectData.length, sequence.length, patterns.length]),
    new Float32Array([volume, pan]),
    data,
    effectData,
    new Uint8Array(sequence.map((step) => (step > patterns.length ? 0 : step))),
  ];
}

/**
 * @param {Song} song
 * @param {Options} options
 * @param {Uint8Array} data its image
 * @returns {Job}
 */
export function imageJob([rowFrames, tracks], { range }, data) {
  const settings = [];
  if (range) {
    const start = checkInteger(range[0], 'the start of the range', 0, MAX_ROWS - 1, 'option');
    const end = checkInteger(range[1], 'the end of the range', start + 1, MAX_ROWS, 'option');
    settings.push(SET_LOOP_START, start, SET_LOOP_END, end);
  }
  return { kind: KIND_SONG, data, settings, rowFrames, tracks: tracks.length };
}

/**
 * For a song that an image of version 1 holds.
 * @param {Song} song
 * @param {Options} options
 * @param {Encoder} encode
 */
export function songJob(song, options, encode, hold = HOLD_NONE) {
  const [rowLen, tracks, extras] = song;
  const image = joinBytes([
    new Int32Array([PLAIN_IMAGE, rowLen, tracks.length, extras?.loop ?? 0, hold]),
    ...tracks.flatMap((track) => [
      ...trackHead(track, encode),
      new Int16Array(/** @type {number[]} */ (track[2].flat())),
    ]),
  ]);
  return imageJob(song, options, image);
}

/**
 * One note of an instrument.
 * @param {{ instrument: Instrument, note: number, rowLen: number, extras?: TrackExtras }} sound
 * @param {Options} options
 * @param {Encoder} encode
 * @param {(instrument: any, note: number) => number} [noteFrames] unless a gate ends its notes
 * @param {typeof songJob} [jobOf] for an instrument that needs a later image
 */
export function noteJob(sound, options, encode, noteFrames, jobOf = songJob) {
  const { instrument, extras } = sound;
  const { hold = 0.5, note = sound.note, rowLen = sound.rowLen } = options;
  const pattern = Array(PATTERN_ROWS).fill(0);
  pattern[0] = note;
  const held = Math.round(hold * SONG_RATE);
  // In a loop, the note comes again on the first row after its end.
  const rows = Math.ceil((noteFrames?.(instrument, note) ?? held) / checkRowLen(rowLen));
  const loop = Math.min(rows, MAX_ROWS) || 1;
  /** @type {Song} */
  const song = [rowLen, [[instrument, [1], [pattern], extras]], { loop }];
  if (noteFrames) return jobOf(song, {}, encode, 0);
  return jobOf(song, {}, encode, held < Infinity ? held : HOLD_UNTIL_RELEASE);
}
