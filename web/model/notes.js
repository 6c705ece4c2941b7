// Notes and tempo as musicians name them.

import { NOTE_OFF, SONG_RATE } from '../../js/song/score.js';

export const LOWEST_NOTE = 1;
export const HIGHEST_NOTE = 255;
export const HIGHEST_OCTAVE = 8;
export const ROWS_A_BEAT = 4;

const C0 = 87;
const MIDI_C0 = 12;
const NAMES = ['C-', 'C#', 'D-', 'D#', 'E-', 'F-', 'F#', 'G-', 'G#', 'A-', 'A#', 'B-'];
const BPM_TIMES_ROW_LEN = (60 * SONG_RATE) / ROWS_A_BEAT;

/** @type {(octave: number, semitone: number) => number} */
export const noteIn = (octave, semitone) => C0 + 12 * octave + semitone;

/** @param {number} key */
export const noteOfMidi = (key) => key - MIDI_C0 + C0;

/** Three characters. A note outside octaves 0 to 9 goes by its number. @param {number} note */
export function noteName(note) {
  if (note === 0) return '···';
  if (note === NOTE_OFF) return 'off';
  const octave = Math.floor((note - C0) / 12);
  if (octave < 0 || octave > 9) return String(note).padStart(3, '0');
  return NAMES[(note - C0) % 12] + octave;
}

/** @param {number} bpm */
export const rowLenOf = (bpm) => Math.round(BPM_TIMES_ROW_LEN / bpm);

/** The roundest tempo that gives this row length. @param {number} rowLen */
export function bpmOf(rowLen) {
  const exact = BPM_TIMES_ROW_LEN / rowLen;
  const rounded = [0, 1, 2].map((digits) => Number(exact.toFixed(digits)));
  return rounded.find((bpm) => rowLenOf(bpm) === rowLen) ?? rounded[2];
}
