// The song, the cursor and the history. Every edit passes through `apply`. Nothing here needs a DOM.

import { MAX_PATTERNS, MAX_STEPS } from '../../js/base/limits.js';
import { DEFAULT_NOTE } from '../../js/song/score.js';
import { withFittingCommands } from './changes.js';
import { History } from './history.js';
import { patternSheet, sequenceSheet } from './sheets.js';
import { patternAt, timelineOf } from './song.js';
import { clamp, isSame } from './values.js';

/**
 * @import { Place, Sheet } from './sheets.js'
 * @import { Song } from './song.js'
 *
 * @typedef {{ x: number, y: number, width: number, height: number }} Area
 * @typedef {'edit' | 'open' | 'move' | 'leave'} Change 'leave' comes before an undo or a redo that
 *   brings back another song
 */

/** @type {Place} */
const START = {
  pane: 'pattern',
  view: 'step',
  track: 0,
  step: 0,
  pattern: 0,
  column: 0,
  row: 0,
  pitch: DEFAULT_NOTE,
};

/**
 * The place after a move, kept inside the song.
 * @type {(song: Song, from: Place, move: Partial<Place>) => Place}
 */
function settle(song, from, move) {
  const place = { ...from, ...move };
  place.track = clamp(place.track, 0, song.tracks.length - 1);
  place.step = clamp(place.step, 0, MAX_STEPS - 1);
  const rows = place.view === 'step' ? timelineOf(song).stepRows(place.step) : song.patternRows;
  place.row = clamp(place.row, 0, rows - 1);
  if (place.track !== from.track && move.column === undefined) place.column = 0;
  const track = song.tracks[place.track];
  const played = patternAt(track, place.step);
  const isLed = place.view === 'step' || place.pane === 'sequence' || place.step !== from.step;
  if (isLed && played >= 0 && move.pattern === undefined) place.pattern = played;
  place.pattern = clamp(place.pattern, 0, Math.min(track.patterns.length, MAX_PATTERNS - 1));
  return place;
}

export class Editor {
  /** @type {History<{ song: Song, place: Place }>} */
  history = new History();
  #song;
  #firstSong;
  #place = START;
  /** @type {((change: Change) => void)[]} */
  #listeners = [];

  /** What the latest edit did that the user may not have meant. */
  notice = '';
  /** @type {{ song: Song, place: Place, sheet: Sheet } | undefined} */
  #notes;

  /**
   * @param {Song} song
   * @param {Map<string, import('../../js/song/score.js').Instrument>} [presets] that tracks are named after
   */
  constructor(song, presets = new Map()) {
    this.presets = presets;
    this.#song = song;
    this.#firstSong = song;
  }

  get song() {
    return this.#song;
  }

  get place() {
    return this.#place;
  }

  get track() {
    return this.#song.tracks[this.#place.track];
  }

  /** The index of the pattern under the cursor, or -1. */
  get pattern() {
    const { view, pane, step, pattern } = this.#place;
    if (view === 'step' || pane === 'sequence') return patternAt(this.track, step);
    return pattern < this.track.patterns.length ? pattern : -1;
  }

  /** The pattern editor's sheet. */
  get notes() {
    const [song, place] = [this.#song, this.#place];
    if (this.#notes?.song !== song || this.#notes.place !== place)
      this.#notes = { song, place, sheet: patternSheet(song, place) };
    return this.#notes.sheet;
  }

  /** The sheet that the cursor is in. */
  get sheet() {
    return this.#place.pane === 'sequence' ? sequenceSheet(this.#song, this.#place) : this.notes;
  }

  /** The selected cells, or the cursor's. @returns {Area} */
  get area() {
    const { cursor, anchor, slots, rows } = this.sheet;
    const [x, y] = [Math.min(anchor.x, slots.length - 1), Math.min(anchor.y, rows - 1)];
    return {
      x: Math.min(x, cursor.x),
      y: Math.min(y, cursor.y),
      width: Math.abs(x - cursor.x) + 1,
      height: Math.abs(y - cursor.y) + 1,
    };
  }

  get hasSelection() {
    const { width, height } = this.area;
    return width * height > 1;
  }

  /** @param {(change: Change) => void} listener */
  subscribe(listener) {
    this.#listeners.push(listener);
  }

  /** @type {(change: Change, state: { song: Song, place: Place }) => void} */
  #become(change, { song, place }) {
    this.#song = song;
    this.#place = place;
    for (const listener of this.#listeners) listener(change);
  }

  /** Moves the cursor. The selection ends unless an anchor is given. @param {Partial<Place>} move */
  go(move) {
    const place = settle(this.#song, this.#place, { anchor: undefined, ...move });
    this.#become('move', { song: this.#song, place });
  }

  /**
   * Makes an edit. One that changes nothing leaves no step to undo.
   * @param {string} label what it does, as in "Undo …"
   * @param {Song} edited
   * @param {{ move?: Partial<Place>, gesture?: string, notice?: string }} [options]
   */
  apply(label, edited, { move = {}, gesture, notice = '' } = {}) {
    const fitted = edited.tracks.map((track) =>
      this.#song.tracks.includes(track) ? { track, refused: [] } : withFittingCommands(track),
    );
    const refused = [...new Set(fitted.flatMap((one) => one.refused))].join(', ');
    const loop = edited.loop < timelineOf(edited).rows ? edited.loop : 0;
    const song = { ...edited, loop, tracks: fitted.map(({ track }) => track) };
    const place = settle(song, this.#place, move);
    if (isSame(song, this.#song)) return this.#become('move', { song: this.#song, place });
    this.history.record(label, { song: this.#song, place: this.#place }, { song, place }, gesture);
    this.notice = refused
      ? `The instrument does not take the commands for ${refused}, so they are left out.`
      : notice;
    this.#become('edit', { song, place });
    this.notice = '';
  }

  /** Replaces the song. That can be undone, unless nothing has happened yet. @param {Song} song */
  open(song) {
    const before = { song: this.#song, place: this.#place };
    const after = { song, place: settle(song, START, { view: this.#place.view }) };
    const isWorthUndoing =
      (this.#song !== this.#firstSong || this.history.redoLabel) && !isSame(song, this.#song);
    if (isWorthUndoing) this.history.record('open', before, after);
    this.#become('open', after);
  }

  undo() {
    this.#restore(this.history.undoLabel, this.history.undo());
  }

  redo() {
    this.#restore(this.history.redoLabel, this.history.redo());
  }

  /**
   * Goes back to where the edit was made.
   * @param {string} [label]
   * @param {{ song: Song, place: Place }} [state]
   */
  #restore(label, state) {
    if (!state) return;
    if (label === 'open') this.#become('leave', { song: this.#song, place: this.#place });
    this.#become('edit', state);
  }
}
