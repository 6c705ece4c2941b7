// A song as a job for the core, in the oldest image that holds it. wasm/song/image.h has the layout.

import { joinBytes } from '../base/bytes.js';
import { checkInteger } from '../base/check.js';
import { SET_TRACK } from '../core/abi.js';
import { imageVersionOf } from './features.js';
import { HOLD_NONE, imageJob, noteJob, songJob, trackHead } from './image.js';
import { instrumentType, versionOfInstrument } from './instruments.js';
import { MARK_TYPES, marksOf } from './marks.js';
import { PATTERN_ROWS, SONG_RATE, semitonesOfTuning } from './score.js';
import { Timeline } from './timeline.js';

/**
 * @import { Engines } from './instruments.js'
 * @import { Mark } from './marks.js'
 * @import { Instrument, Song, Track } from './score.js'
 */

const MARK_BYTES = 16;

/**
 * @param {Mark[]} marks
 * @param {(name: string, value: number) => { number: number, value: number }} change
 */
function patternBytes(marks, change) {
  const view = new DataView(new ArrayBuffer(4 + MARK_BYTES * marks.length));
  view.setUint32(0, marks.length, true);
  marks.forEach((mark, i) => {
    const at = 4 + MARK_BYTES * i;
    const { number, value } =
      mark.name === undefined
        ? { number: mark.note ?? 0, value: mark.value }
        : change(mark.name, mark.value);
    view.setFloat32(at, mark.row, true);
    view.setUint8(at + 4, MARK_TYPES.indexOf(mark.type));
    view.setUint8(at + 5, mark.column);
    view.setUint16(at + 6, number, true);
    view.setFloat32(at + 8, value, true);
    view.setFloat32(at + 12, mark.over, true);
  });
  return view;
}

/**
 * @param {Engines} engines
 * @param {Track} track
 */
function trackParts(engines, track) {
  const [instrument, , patterns] = track;
  const marks = patterns.map(marksOf);
  const names = [...new Set(marks.flatMap((list) => list.flatMap(({ name }) => name ?? [])))];
  const type = instrumentType(engines, instrument);
  /** @param {Instrument} one */
  const encode = (one) => instrumentType(engines, one).encode(one, one === instrument ? names : []);
  /** @type {Parameters<typeof patternBytes>[1]} */
  const change = (name, value) => ({
    number: names.indexOf(name),
    value,
    ...type.change?.(instrument, name, value, ''),
  });
  return [...trackHead(track, encode), ...marks.map((list) => patternBytes(list, change))];
}

/**
 * @param {Engines} engines
 * @param {Song} song
 */
function writeSecondImage(engines, [rowLen, tracks, extras = {}], hold = HOLD_NONE) {
  const { loop = 0, swing = 0, tuning, volume = 1, seconds, stepRows = [], tempo = [] } = extras;
  const frames = seconds === undefined ? -1 : Math.round(seconds * SONG_RATE);
  return joinBytes([
    Int32Array.of(2, Math.ceil(rowLen), tracks.length, loop, hold),
    Float64Array.of(rowLen, swing, semitonesOfTuning(tuning), volume, frames),
    Uint32Array.of(extras.patternRows ?? PATTERN_ROWS),
    new Uint16Array([stepRows.length, tempo.length, ...stepRows]),
    new Float64Array(tempo.flat()),
    ...tracks.flatMap((track) => trackParts(engines, track)),
  ]);
}

/**
 * @param {Engines} engines
 * @param {Song} song
 * @param {import('../core/options.js').Options} options
 * @returns {import('../core/core.js').Job}
 */
export function scoreJob(engines, song, options) {
  const job =
    imageVersionOf(engines, song) > 1
      ? imageJob(song, options, writeSecondImage(engines, song))
      : songJob(song, options, (one) => instrumentType(engines, one).encode(one));
  if (options.track !== undefined)
    job.settings.push(
      SET_TRACK,
      checkInteger(options.track, 'track', 0, song[1].length - 1, 'option'),
    );
  return { ...job, timeline: new Timeline(song) };
}

/**
 * One note of an instrument.
 * @param {Engines} engines
 * @param {Parameters<typeof noteJob>[0]} sound
 * @param {import('../core/options.js').Options} options
 */
export function soundJob(engines, sound, options) {
  const { noteFrames } = instrumentType(engines, sound.instrument);
  /** @type {typeof songJob} */
  const secondJob = (song, _options, _encode, hold) =>
    imageJob(song, {}, writeSecondImage(engines, song, hold));
  const jobOf = versionOfInstrument(engines, sound.instrument) > 1 ? secondJob : songJob;
  /** @param {Instrument} one */
  const encodeAny = (one) => instrumentType(engines, one).encode(one);
  return noteJob(sound, options, encodeAny, noteFrames, jobOf);
}
