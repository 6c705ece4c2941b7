// What every song has: a row length, and tracks of steps and patterns. See docs/songs.md.

import { checkInteger, checkList } from '../base/check.js';
import { MAX_PATTERNS, MAX_STEPS, MAX_TRACKS } from '../base/limits.js';

/**
 * @typedef {number[] | { engine: string, [field: string]: any }} Instrument
 *
 * @typedef {{ instrument: Instrument, note?: number, rowLen?: number, volume?: number }} WrappedSound
 * @typedef {Instrument | WrappedSound} Sound
 *
 * @typedef {object} Cell
 * @property {number} [note] 1 to 255, or -1 for a note-off
 * @property {number} [volume] 0 to 1: of its note, or else of the column's latest
 * @property {number} [delay] a share of the row
 * @property {number} [cut] the share of the row at which a note-off follows
 * @property {number} [slide] semitones from the written pitch
 * @property {{ volume?: number, pan?: number }} [track]
 * @property {Record<string, number>} [instrument] values by name
 * @property {number} [over] the rows that a slide, a lone volume and the track's values take
 *
 * @typedef {number | Cell | (number | Cell)[]} Row
 * @typedef {Row[]} Pattern
 *
 * @typedef {object} TrackExtras
 * @property {string} [name]
 * @property {number} [program] its General MIDI program, from 0
 * @property {number} [volume] 1 by default
 * @property {number} [pan] -1 to 1
 * @property {{ engine: string, [field: string]: any }} [effect] a SynthDef
 *
 * @typedef {object} SongExtras
 * @property {number} [version]
 * @property {string} [title]
 * @property {string} [author]
 * @property {number} [loop] the row that a loop returns to
 * @property {number} [patternRows] 32 by default
 * @property {number[]} [stepRows] the rows of the first steps, some of which are short
 * @property {number} [beatRows] 4 by default
 * @property {number} [swing] how late every second row is, as a share of a row
 * @property {[row: number, rowLen: number][]} [tempo] changes
 * @property {number} [tuning] the hertz of A-4
 * @property {number} [volume] 1 by default
 * @property {number} [seconds] the exact length of one pass
 * @property {Record<string, Sound>} [sounds] effects that travel with it
 *
 * @typedef {(row: unknown, place: string) => Row} CheckRow
 * @typedef {[instrument: Instrument, sequence: number[], patterns: Pattern[], extras?: TrackExtras]} Track
 * @typedef {[rowLen: number, tracks: Track[], extras?: SongExtras]} Song
 */

export const SONG_RATE = 44100;
export const PATTERN_ROWS = 32;
export const BEAT_ROWS = 4;
export const NOTE_OFF = -1;
export const DEFAULT_NOTE = 147;
export const DEFAULT_ROW_LEN = 5513;
export const LARGEST_WORD = 2147483647;

/** The hertz of A-4, note 144, in a song that states no tuning: 23 cents under 440. */
export const SONANT_TUNING = 434.08217422159305;

/** What a tuning adds to every note. @param {number} [tuning] */
export const semitonesOfTuning = (tuning = SONANT_TUNING) => 12 * Math.log2(tuning / SONANT_TUNING);

/** Whether it has the shape of a song's tracks. @param {unknown} value */
export const isTrackList = (value) =>
  Array.isArray(value) && (!value.length || value.some(Array.isArray));

/** A whole one. @param {unknown} value */
export const checkRowLen = (value, place = 'the row length') =>
  checkInteger(value ?? 0, place, 1, LARGEST_WORD);

/**
 * Returns the tracks without their extras, with every hole filled and every pattern as long as the others.
 * @param {unknown} tracks
 * @param {string[]} warnings
 * @param {(instrument: unknown, place: string, warnings: string[]) => Instrument} checkInstrument
 * @param {(instrument: Instrument) => CheckRow} rowChecker
 * @param {number} patternRows
 * @returns {Track[]}
 */
export const checkTracks = (tracks, warnings, checkInstrument, rowChecker, patternRows) =>
  checkList(tracks, 'the song', MAX_TRACKS, 'tracks').map((track, index) => {
    const place = `track ${index + 1}`;
    const [given, sequence, patterns] = checkList(track, place, 4, 'parts');
    const instrument = checkInstrument(given, place, warnings);
    const checkRow = rowChecker(instrument);
    return [
      instrument,
      checkList(sequence, place, MAX_STEPS, 'steps').map((step, i) =>
        checkInteger(step ?? 0, `${place}, step ${i + 1}`, 0, LARGEST_WORD),
      ),
      checkList(patterns, place, MAX_PATTERNS, 'patterns').map((pattern, i) => {
        const where = `${place}, pattern ${i + 1}`;
        const rows = checkList(pattern, where, Infinity, 'rows');
        if (rows.slice(patternRows).some(Boolean)) {
          warnings.push(`${where}: notes after row ${patternRows} are left out`);
        }
        return Array(patternRows)
          .fill(0)
          .map((_, row) =>
            (rows[row] ?? 0) === 0 ? 0 : checkRow(rows[row], `${where}, row ${row + 1}`),
          );
      }),
    ];
  });
