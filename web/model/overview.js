// A picture of a whole piece, as SVG paths: a song's notes, or the outline of any other sound.

import { noteFramesOf } from '../../js/engines/index.js';
import { isKit } from '../../js/song/kit.js';
import { marksOf } from '../../js/song/marks.js';
import { SONG_RATE } from '../../js/song/score.js';
import { Timeline } from '../../js/song/timeline.js';

/**
 * @import { Reader } from '../../js/core/reader.js'
 * @import { Instrument, Pattern, Song } from '../../js/song/score.js'
 *
 * @typedef {{ height: number, paths: string[] }} Picture a path for each track
 * @typedef {{ note: number, row: number, end: number }} Note
 */

export const PICTURE_WIDTH = 4000;

// Of a song with more, every second or third note is drawn, and so on.
const MOST_NOTES = 20_000;
const FEWEST_KEYS = 30;
const NARROWEST_NOTE = 5;
const NOTE_GAP = 4;

const WAVE_BARS = 160;
const WAVE_HEIGHT = 200;
// The rest of a longer piece is left blank.
const LONGEST_WAVE_SECONDS = 1200;

/** Each lasts until its column's next note or note-off, or else for ever. @param {Pattern} pattern */
function notesOf(pattern) {
  /** @type {Note[]} */
  const notes = [];
  /** By column. @type {Note[]} */
  const latest = [];
  for (const { type, row, column, note = 0 } of marksOf(pattern)) {
    if (type !== 'note' && type !== 'off') continue;
    if (latest[column]?.end === Infinity) latest[column].end = row;
    if (type === 'off') continue;
    latest[column] = { note, row, end: Infinity };
    notes.push(latest[column]);
  }
  return notes;
}

/** The frames after which a note is over, however long it is held.
 * @type {(instrument: Instrument, note: number, rowLen: number) => number} */
const longestNote = (instrument, note, rowLen) =>
  isKit(instrument) ? rowLen : (noteFramesOf(instrument)?.(instrument, note) ?? Infinity);

/**
 * @param {Song} song
 * @param {number} seconds what the picture's width stands for
 * @returns {Picture}
 */
export function notesPicture(song, seconds) {
  const timeline = new Timeline(song);
  const steps = song[1].map(([, sequence, patterns]) => {
    const notes = patterns.map(notesOf);
    return sequence.map((number) => notes[number - 1] ?? []);
  });
  const stride = Math.ceil(steps.flat().reduce((sum, { length }) => sum + length, 0) / MOST_NOTES);
  const scale = PICTURE_WIDTH / (seconds * SONG_RATE || 1);
  const bars = song[1].map(([instrument], track) =>
    steps[track].flatMap((notes, step) => {
      const [first, rows] = [timeline.stepStart(step), timeline.stepRows(step)];
      const found = [];
      // Each step starts at another note, or the same ones would be left out of every step.
      for (let i = (step * 7) % stride; i < notes.length && notes[i].row < rows; i += stride) {
        const { note, row, end } = notes[i];
        const start = timeline.frameAt(first + row);
        const held = timeline.frameAt(first + Math.min(end, rows)) - start;
        const frames = Math.min(held, longestNote(instrument, note, song[0]));
        found.push({ note, x: start * scale, width: frames * scale });
      }
      return found;
    }),
  );
  // Octaves that nothing plays would only be blank, as between drums and a melody.
  const used = new Set(bars.flat().flatMap(({ note }) => [-2, -1, 0, 1, 2].map((by) => note + by)));
  const keys = [...used].sort((a, b) => b - a);
  const height = Math.max(keys.length, FEWEST_KEYS);
  const lines = new Map(keys.map((note, i) => [note, i + (height - keys.length) / 2]));
  const paths = bars.map((track) =>
    track
      .map(({ note, x, width }) => {
        const length = Math.round(Math.max(width - NOTE_GAP, NARROWEST_NOTE));
        return `M${Math.round(x)} ${lines.get(note)}h${length}v.9h-${length}z`;
      })
      .join(''),
  );
  return { height, paths };
}

/** @type {(reader: Reader) => Picture} */
export function wavePicture(reader) {
  const barFrames = Math.ceil(reader.frames / WAVE_BARS);
  const block = new Float32Array(Math.min(barFrames, reader.rate));
  /** The energy of each bar. @type {number[]} */
  const levels = [];
  const frames = Math.min(reader.frames, LONGEST_WAVE_SECONDS * reader.rate);
  for (let count = 1; count && reader.position < frames; ) {
    const bar = Math.floor(reader.position / barFrames);
    count = reader.read([block.subarray(0, (bar + 1) * barFrames - reader.position)]);
    levels[bar] ??= 0;
    for (let i = 0; i < count; i++) levels[bar] += block[i] ** 2;
  }
  const loudest = Math.max(...levels) || 1;
  const pitch = PICTURE_WIDTH / WAVE_BARS;
  const bars = levels.map((level, i) => {
    const reach = 1 + Math.round(0.4 * WAVE_HEIGHT * Math.sqrt(level / loudest));
    return `M${i * pitch} ${WAVE_HEIGHT / 2 - reach}h${pitch - 7}v${2 * reach}H${i * pitch}z`;
  });
  return { height: WAVE_HEIGHT, paths: [bars.join('')] };
}
