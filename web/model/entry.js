// Notes that are played at the cursor, one row at a time. Keys that are held together are a chord.

import { MAX_COLUMNS } from '../../js/base/limits.js';
import { cellsOf } from '../../js/song/cells.js';
import { NOTE_OFF } from '../../js/song/score.js';
import { commandsOf, Roll } from './roll.js';
import { patternSheet } from './sheets.js';

/**
 * @import { Editor } from './editor.js'
 * @import { Place } from './sheets.js'
 * @import { Song } from './song.js'
 *
 * @typedef {{ note: number, volume?: number }} Key
 */

/** A note in place of another keeps the rest of its cell. @type {(song: Song, place: Place, key: Key) => Song} */
export function typed(song, place, { note, volume }) {
  const sheet = patternSheet(song, place);
  const { x, y } = sheet.cursor;
  const [old] = cellsOf(sheet.at(x, y));
  const kept = note > 0 && (old.note ?? 0) > 0 ? old : commandsOf(old);
  return sheet.write(song, sheet.slots[x], y, [{ ...kept, note, volume: volume ?? kept.volume }]);
}

/**
 * What ends a chord's first note ends its others too, which would otherwise be held for ever.
 * @type {(song: Song, place: Place, key: Key) => Song}
 */
function withChordEnded(song, place, key) {
  const { notes, isHeld } = new Roll(song, place);
  const { row, column } = place;
  const sounding = notes.filter((note) => note.row < row && (note.end ?? Infinity) > row);
  const first = sounding.findLast((note) => note.column === column);
  if (!first || !(isHeld || key.note === NOTE_OFF)) return song;
  /** @param {number} other */
  const goesOn = (other) =>
    notes.some((note) => note.column === other && note.row > first.row && note.row <= row);
  return sounding
    .filter((note) => note.row === first.row && note.column > column && !goesOn(note.column))
    .reduce(
      (next, note) => typed(next, { ...place, column: note.column }, { note: NOTE_OFF }),
      song,
    );
}

/** In the rows, from the lowest note on. @type {(song: Song, place: Place, keys: Key[]) => Song} */
const inColumns = (song, place, keys) =>
  keys
    .slice(0, MAX_COLUMNS - place.column)
    .reduce(
      (next, key, i) => typed(next, { ...place, column: place.column + i }, key),
      withChordEnded(song, place, keys[0]),
    );

/** In the roll, beside the notes that are there. @type {(song: Song, place: Place, keys: Key[], length: number) => Song} */
function drawn(song, place, keys, length) {
  const { row } = place;
  let roll = new Roll(song, place);
  for (const { note, volume } of keys) {
    const end = roll.isHeld ? row + length : undefined;
    if (roll.noteAt(row, note)?.row !== row)
      ({ roll } = roll.with({ note, row, end, own: { volume } }));
  }
  return roll.song;
}

export class Entry {
  #editor;
  /** The chord that is being held, what it is written over, and the place that it has left the cursor at.
   * @type {{ keys: Key[], song: Song, place: Place, left?: Place } | undefined} */
  #chord;

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
  }

  /**
   * @param {Key} key
   * @param {number} advance the rows that the cursor then moves on
   */
  press(key, advance) {
    const editor = this.#editor;
    if (this.#chord?.left !== editor.place) {
      editor.history.endGesture();
      this.#chord = { keys: [], song: editor.song, place: editor.place };
    }
    const chord = this.#chord;
    const { song, place } = chord;
    chord.keys = [...chord.keys.filter(({ note }) => note !== key.note), key].sort(
      (a, b) => a.note - b.note,
    );
    const isDrawn = place.pane === 'roll' && key.note > 0;
    const written = isDrawn
      ? drawn(song, place, chord.keys, advance || 1)
      : inColumns(song, place, chord.keys);
    const row = (place.row + advance) % editor.notes.rows;
    const move = { row, anchor: undefined, ...(key.note > 0 && { pitch: key.note }) };
    editor.apply('note', written, { move, gesture: 'chord' });
    chord.left = editor.place;
  }

  /** Once any key is let go, the next is a new note, so that a melody can be played legato. */
  release() {
    this.#chord = undefined;
  }
}
