// Notes and tempo as musicians name them.

import { BEAT_ROWS, NOTE_OFF, SONG_RATE } from '../../js/song/score.js';

export const LOWEST_NOTE = 1;
export const HIGHEST_NOTE = 255;
export const HIGHEST_OCTAVE = 8;

/** @type {[number, number]} */
export const BPM_RANGE = [10, 2000];

const C0 = 87;
const MIDI_C0 = 12;
const NAMES = ['C-', 'C#', 'D-', 'D#', 'E-', 'F-', 'F#', 'G-', 'G#', 'A-', 'A#', 'B-'];
const MINUTE_FRAMES = 60 * SONG_RATE;

/** @type {(octave: number, semitone: number) => number} */
export const noteIn = (octave, semitone) => C0 + 12 * octave + semitone;

/** @param {number} key */
export const noteOfMidi = (key) => key - MIDI_C0 + C0;

/** @param {number} note */
export const isBlackKey = (note) => NAMES.at((note - C0) % 12)?.[1] === '#';

/** Three characters. A note outside octaves 0 to 9 goes by its number. @param {number} note */
export function noteName(note) {
  if (note === 0) return '···';
  if (note === NOTE_OFF) return 'off';
  const octave = Math.floor((note - C0) / 12);
  if (octave < 0 || octave > 9) return String(note).padStart(3, '0');
  return NAMES[(note - C0) % 12] + octave;
}

/**
 * Only a song with a tuning gets the exact length. One without may be meant for pl_synth or an older
 * player, whose rows are whole frames.
 * @param {number} bpm
 * @param {{ beatRows?: number, tuning?: number }} [song]
 */
export function rowLenOf(bpm, { beatRows = BEAT_ROWS, tuning } = {}) {
  const exact = MINUTE_FRAMES / beatRows / bpm;
  return Math.max(tuning ? Number(exact.toFixed(3)) : Math.round(exact), 1);
}

/** The roundest tempo that gives this row length. @param {number} rowLen */
export function bpmOf(rowLen, beatRows = BEAT_ROWS) {
  const exact = MINUTE_FRAMES / beatRows / rowLen;
  const rounded = [0, 1, 2].map((digits) => Number(exact.toFixed(digits)));
  const slack = rowLen % 1 ? 0.01 : 0.5;
  return (
    rounded.find((bpm) => Math.abs(MINUTE_FRAMES / beatRows / bpm - rowLen) <= slack) ?? rounded[2]
  );
}

/** A song states no bar, so it is a usual one that fills a step. @type {(rows: number, beatRows: number) => number} */
export const barRowsOf = (rows, beatRows) =>
  beatRows * ([4, 3, 5, 7, 2].find((beats) => rows % (beats * beatRows) === 0) ?? 4);
