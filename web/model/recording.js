// Notes that are played along with the song, each with its volume and its end, on the nearest rows.

import { isKit } from '../../js/song/kit.js';
import { NOTE_OFF, SONG_RATE } from '../../js/song/score.js';
import { typed } from './entry.js';
import { Roll } from './roll.js';
import { timelineOf } from './song.js';

/**
 * @import { Editor } from './editor.js'
 * @import { Key } from './entry.js'
 * @import { Passage } from './passage.js'
 * @import { Place } from './sheets.js'
 *
 * @typedef {{ note: number, place: Place, hasEnd: boolean }} Held
 */

/** Keys that go down within this time are a chord, and share a row. */
const CHORD_SECONDS = 0.05;
/** A note that is over within this time is a drum's, which is tapped and not held. */
const DRUM_SECONDS = 0.2;

/** One take, which is one step to undo. */
export class Recording {
  #editor;
  /** @type {Set<Held>} */
  #held = new Set();
  /** The latest chord's first key, in the song's time. */
  #struck = { row: -1, frame: -Infinity };

  /**
   * @param {Editor} editor
   * @param {Passage} passage
   */
  constructor(editor, passage) {
    this.#editor = editor;
    this.passage = passage;
    editor.history.endGesture();
  }

  /** The nearest row that will be played. @type {(time: number, from: Place) => Place} */
  #placeAt(time, from) {
    const { song } = this.#editor;
    const timeline = timelineOf(song);
    const { range: [first, end] = [song.loop, timeline.rows], pattern } = this.passage;
    const row = Math.round(time) < end ? Math.round(time) : first;
    const step = timeline.stepAt(row);
    return pattern === undefined
      ? { ...from, view: 'step', step, row: row - timeline.stepStart(step), anchor: undefined }
      : { ...from, view: 'track', pattern, row, anchor: undefined };
  }

  /** The columns of keys that are still down. @param {Place} place */
  #busy({ track }) {
    return [...this.#held].flatMap(({ place }) => (place.track === track ? place.column : []));
  }

  /** @type {(song: Editor['song'], move?: Partial<Place>) => void} */
  #apply(song, move) {
    this.#editor.apply('recording', song, { gesture: 'recording', move });
  }

  /**
   * @param {Key} key
   * @param {number} time the row that sounds, with its fraction
   * @returns {Held | undefined} to be released
   */
  press({ note, volume }, time) {
    const { song, place: cursor, track } = this.#editor;
    const timeline = timelineOf(song);
    const frame = timeline.frameAt(time);
    const isChord =
      this.#held.size && Math.abs(frame - this.#struck.frame) < CHORD_SECONDS * SONG_RATE;
    if (!isChord) this.#struck = { row: time, frame };
    const place = this.#placeAt(this.#struck.row, cursor);
    if (note === NOTE_OFF) return void this.#apply(typed(song, place, { note }));

    let roll = new Roll(song, place);
    const twin = roll.noteAt(place.row, note);
    if (twin?.row === place.row) roll = roll.without(twin);
    const end = roll.isHeld ? Infinity : undefined;
    const added = roll.with({ note, row: place.row, end, own: { volume } }, this.#busy(place));
    const isDrum =
      isKit(track.instrument) ||
      roll.ringOf(note) * timeline.rowLenAt(time) < DRUM_SECONDS * SONG_RATE;
    const held = { note, place: { ...place, column: added.column }, hasEnd: !isDrum };
    this.#held.add(held);
    this.#apply(added.roll.song, { pitch: note });
    return held;
  }

  /** @type {(held: Held, time: number) => void} */
  release(held, time) {
    const { song } = this.#editor;
    const { place } = held;
    if (!this.#held.delete(held) || !held.hasEnd || !song.tracks[place.track]) return;
    const roll = new Roll(song, place);
    const note = roll.notes.find(({ row, column }) => row === place.row && column === place.column);
    if (note?.note !== held.note) return;

    const to = this.#placeAt(time, place);
    const isWithin = to.step === place.step && to.row >= place.row;
    const next = new Roll(song, to).notes.find(({ column }) => column === place.column);
    if (isWithin || !to.row) {
      const end = isWithin ? Math.max(to.row, place.row + 1) : roll.rows;
      const ended = { ...note, end, column: undefined };
      this.#apply(roll.without(note).with(ended, this.#busy(place)).roll.song);
    } else if (!next || next.row > to.row) {
      this.#apply(typed(song, to, { note: NOTE_OFF }));
    }
  }
}
