// What a pattern's row holds: a cell, or a list with a cell for each column. See docs/songs.md.

import {
  checkInteger,
  checkList,
  checkNumber,
  checkRecord,
  isRecord,
  wrongValue,
} from '../base/check.js';
import { MAX_COLUMNS, MAX_VOLUME } from '../base/limits.js';
import { NOTE_OFF } from './score.js';

/** @import { Cell, Pattern, Row } from './score.js' */

/** What a cell can have beside its note, in the order of the normal form. */
export const CELL_FIELDS = /** @type {const} */ ([
  'volume',
  'delay',
  'cut',
  'slide',
  'track',
  'instrument',
  'over',
]);

export const MAX_SLIDE = 96; // semitones
export const MAX_OVER = 4096; // rows

const C_0 = 87;
const LETTERS = 'C D EF G A B';

/** Its cells, each as an object. An empty one has no fields. @type {(row: Row) => Cell[]} */
export const cellsOf = (row) =>
  (Array.isArray(row) ? row : [row]).map((cell) =>
    typeof cell === 'object' ? cell : cell ? { note: cell } : {},
  );

/**
 * The shortest form of a cell, without what means nothing.
 * @param {Cell} cell
 * @returns {Cell | number}
 */
function plainest({ note = 0, volume, delay, cut, slide, track, instrument, over }) {
  const isNote = note > 0;
  /** @type {Cell} */
  const cell = note ? { note } : {};
  if (volume !== undefined && !(isNote && volume === 1)) cell.volume = volume;
  if (delay) cell.delay = delay;
  if (cut) cell.cut = cut;
  if (slide !== undefined && !(isNote && slide === 0)) cell.slide = slide;
  if (track && Object.keys(track).length) cell.track = track;
  if (instrument && Object.keys(instrument).length) cell.instrument = instrument;
  if (over && ('slide' in cell || cell.track || ('volume' in cell && !isNote))) cell.over = over;
  const count = Object.keys(cell).length;
  if (note) return count > 1 ? cell : note;
  return count > (delay ? 1 : 0) ? cell : 0;
}

/**
 * The normal form of a row.
 * @param {(Cell | undefined)[]} cells
 * @returns {Row}
 */
export function rowOf(cells) {
  const row = Array.from(cells, (cell) => (cell ? plainest(cell) : 0));
  row.length = row.findLastIndex(Boolean) + 1;
  return row.length > 1 ? row : (row[0] ?? 0);
}

/** How many columns some patterns take: at least 1. @param {Pattern[]} patterns */
export function columnsOf(patterns) {
  let columns = 1;
  for (const pattern of patterns)
    for (const row of pattern) if (Array.isArray(row)) columns = Math.max(columns, row.length);
  return columns;
}

/**
 * @param {unknown} note a number, "off", or a name such as "C-5", "F#3" or "Bb4"
 * @param {string} place
 */
function checkNote(note, place) {
  if (typeof note !== 'string') return checkInteger(note ?? 0, place, NOTE_OFF, 255);
  if (note === 'off') return NOTE_OFF;
  const [, letter, sign, octave] = /^([A-G])([-#b]?)(\d|1[0-3])$/.exec(note) ?? [];
  if (!letter)
    throw wrongValue(note, place, 'a note from 1 to 255, a name such as "C#5", or "off"');
  return C_0 + 12 * Number(octave) + LETTERS.indexOf(letter) + ({ '#': 1, b: -1 }[sign] ?? 0);
}

/** A point within a row. @type {(value: unknown, place: string) => number} */
function checkShare(value, place) {
  if (typeof value === 'number' && value >= 0 && value < 1) return value + 0;
  throw wrongValue(value, place, 'a share of the row, from 0 to under 1');
}

/** @type {(value: unknown, place: string) => Cell['track']} */
function checkFader(value, place) {
  const { volume, pan } = checkRecord(value, place, ['volume', 'pan']);
  return {
    ...(volume !== undefined && { volume: checkNumber(volume, `${place} volume`, 0, MAX_VOLUME) }),
    ...(pan !== undefined && { pan: checkNumber(pan, `${place} pan`, -1, 1) }),
  };
}

/**
 * @typedef {(name: string, value: unknown, place: string) => void} CheckChange throws unless the
 *   track's instrument has such a value
 * @type {(value: unknown, place: string, checkChange: CheckChange) => Cell['instrument']}
 */
function checkChanges(value, place, checkChange) {
  if (!isRecord(value)) throw wrongValue(value, `${place}: instrument`, 'an object of values');
  const changes = Object.entries(value);
  for (const [name, number] of changes) checkChange(name, number, place);
  return Object.fromEntries(changes.map(([name, number]) => [name, Number(number) + 0]));
}

/** @type {(value: unknown, place: string, checkChange: CheckChange) => Cell} */
function checkCell(value, place, checkChange) {
  if (!isRecord(value)) return { note: checkNote(value, place) };
  const given = checkRecord(value, place, ['note', ...CELL_FIELDS]);
  /** @type {<T>(name: string, check: (value: unknown, place: string) => T) => T | undefined} */
  const field = (name, check) =>
    given[name] === undefined ? undefined : check(given[name], `${place}: ${name}`);
  /** @type {(least: number, most: number) => (value: unknown, place: string) => number} */
  const within = (least, most) => (number, where) => checkNumber(number, where, least, most);
  const cell = {
    note: field('note', checkNote),
    volume: field('volume', within(0, 1)),
    delay: field('delay', checkShare),
    cut: field('cut', checkShare),
    slide: field('slide', within(-MAX_SLIDE, MAX_SLIDE)),
    track: field('track', checkFader),
    instrument: field('instrument', (changes) => checkChanges(changes, place, checkChange)),
    over: field('over', within(0, MAX_OVER)),
  };
  if (cell.cut !== undefined && cell.cut <= (cell.delay ?? 0))
    throw wrongValue(cell.cut, `${place}: cut`, `more than the cell's delay, ${cell.delay ?? 0}`);
  return cell;
}

/** @type {(row: unknown, place: string, checkChange: CheckChange) => Row} */
export function checkRow(row, place, checkChange) {
  if (!Array.isArray(row)) {
    return isRecord(row) ? rowOf([checkCell(row, place, checkChange)]) : checkNote(row, place);
  }
  return rowOf(
    checkList(row, place, MAX_COLUMNS, 'columns').map((cell, i) =>
      cell === 0 ? undefined : checkCell(cell, `${place}, column ${i + 1}`, checkChange),
    ),
  );
}
