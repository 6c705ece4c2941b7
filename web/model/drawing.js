// What the user does in the piano roll. Its cursor is a row and a pitch.

import { isKit } from '../../js/song/kit.js';
import { noteIn } from './notes.js';
import { Roll, startOf } from './roll.js';
import { clamp, times } from './values.js';

/**
 * @import { Editor } from './editor.js'
 * @import { Note, PlacedNote } from './roll.js'
 */

/** @param {Editor} editor */
export const rollAt = ({ song, place }) => new Roll(song, place);

/** The pitches that it shows, from the highest: ten octaves or a kit's notes, and any that are written.
 * @param {Roll} roll */
export function lanesOf({ instrument, notes }) {
  const own = isKit(instrument) ? Object.keys(instrument.notes).map(Number) : [];
  const usual = own.length ? own : times(120, (semitone) => noteIn(0, semitone));
  return [...new Set([...usual, ...notes.map(({ note }) => note)])].sort((a, b) => b - a);
}

/** The lane nearest to a pitch. @type {(lanes: number[], pitch: number) => number} */
export const laneOf = (lanes, pitch) =>
  Math.max(
    lanes.findLastIndex((lane) => lane >= pitch),
    0,
  );

/** @type {(lanes: number[], pitch: number, down: number) => number} */
const pitchBelow = (lanes, pitch, down) =>
  lanes[clamp(laneOf(lanes, pitch) + down, 0, lanes.length - 1)];

/** The cursor's pitch, and the note that is there. @type {(editor: Editor, roll?: Roll) => { pitch: number, note?: PlacedNote }} */
export function cursorIn(editor, roll = rollAt(editor)) {
  const pitch = pitchBelow(lanesOf(roll), editor.place.pitch, 0);
  return { pitch, note: roll.noteAt(editor.place.row, pitch) };
}

/** @type {(editor: Editor, row: number, pitch: number) => void} */
export function point(editor, row, pitch) {
  const column = rollAt(editor).noteAt(row, pitch)?.column ?? 0;
  editor.go({ pane: 'roll', row, pitch, column });
}

/** @type {(editor: Editor, rows: number, down: number) => void} */
export function moveCursor(editor, rows, down) {
  const roll = rollAt(editor);
  const { row, pitch } = editor.place;
  point(editor, clamp(row + rows, 0, roll.rows - 1), pitchBelow(lanesOf(roll), pitch, down));
}

/** Takes the cursor to the next note or the one before, by time and then by pitch. @type {(editor: Editor, by: 1 | -1) => void} */
export function visitNote(editor, by) {
  const { row, pitch } = editor.place;
  /** @param {Note} note */
  const distance = (note) => by * (256 * (note.row - row) + note.note - pitch);
  const ahead = rollAt(editor).notes.filter((note) => distance(note) > 0);
  const [next] = ahead.sort((a, b) => distance(a) - distance(b));
  if (next) point(editor, next.row, next.note);
}

/** One note that is being drawn, moved or stretched. Each change starts afresh from the pattern without it. */
export class Stroke {
  #editor;
  #place;
  #rest;
  #gesture;
  #note;
  static #count = 0;

  /**
   * @param {Editor} editor
   * @param {number} [length] of a new note, if there is none at the cursor. One that ends by itself needs none
   */
  constructor(editor, length) {
    const roll = rollAt(editor);
    const { pitch, note } = cursorIn(editor, roll);
    const { row } = editor.place;
    this.#editor = editor;
    this.#place = editor.place;
    this.#gesture = `stroke ${++Stroke.#count}`;
    this.#rest = note ? roll.without(note) : roll;
    /** @type {Note} */
    this.#note = note ?? { note: pitch, row, end: roll.isHeld ? row + (length ?? 1) : undefined };
    this.length = roll.endOf(this.#note) - this.#note.row;
    this.lanes = lanesOf(roll);
    this.isNew = !note;
  }

  /** @type {(label: string, note: Note, row: number) => void} */
  #put(label, note, row) {
    const { roll, column } = this.#rest.with(note);
    const { step, pattern } = this.#place;
    const rung = roll.ringOf(note.note);
    const isOverlong =
      label === 'stretch note' && roll.endOf(note) - startOf(note) > Math.ceil(rung);
    const notice = isOverlong
      ? 'This instrument’s notes end by themselves before that. Its panel sets their length.'
      : '';
    const move = { step, pattern, row, column, pitch: note.note };
    this.#editor.apply(this.isNew ? 'note' : label, roll.song, {
      move,
      gesture: this.#gesture,
      notice,
    });
  }

  /** Within the pattern. @type {(rows: number, down: number) => void} */
  move(rows, down) {
    const note = this.#note;
    const room = this.#rest.rows - note.row - (note.end === Infinity ? 1 : Math.ceil(this.length));
    const by = clamp(rows, -note.row, room);
    const pitch = pitchBelow(this.lanes, note.note, down);
    const moved = { ...note, note: pitch, row: note.row + by, end: note.end && note.end + by };
    this.#put('move note', moved, this.#place.row + by);
  }

  /** Its end goes to the edge of a row. @param {number} rows */
  stretch(rows) {
    const note = this.#note;
    const end = Math.max(Math.round(note.row + this.length) + rows, note.row + 1);
    this.#put('stretch note', rows ? { ...note, end } : note, Math.min(this.#place.row, end - 1));
  }
}

/** @param {Editor} editor */
export function erase(editor) {
  const roll = rollAt(editor);
  const { note } = cursorIn(editor, roll);
  if (note) editor.apply('delete', roll.without(note).song);
}

/** @type {(editor: Editor, length?: number) => void} */
export function drawOrErase(editor, length) {
  if (cursorIn(editor).note) erase(editor);
  else new Stroke(editor, length).move(0, 0);
}

/** Moves the note at the cursor. @type {(editor: Editor, rows: number, down: number) => void} */
export function moveNote(editor, rows, down) {
  if (cursorIn(editor).note) new Stroke(editor).move(rows, down);
}

/** @type {(editor: Editor, rows: number) => void} */
export function stretchNote(editor, rows) {
  if (cursorIn(editor).note) new Stroke(editor).stretch(rows);
}
