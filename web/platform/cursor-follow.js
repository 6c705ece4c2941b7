// Has the cursor ride the playhead, until the user moves it.

import { timelineOf } from '../model/song.js';

/** @import { App } from '../app.js' */

export class CursorFollow {
  #app;
  /** The passage in which the user took the cursor back. @type {unknown} */
  #leftIn;
  #isLeading = false;
  isOn = true;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    let last = app.editor.place;
    app.editor.subscribe(() => {
      const { place } = app.editor;
      const hasMoved = place.step !== last.step || place.row !== last.row || place.anchor;
      if (hasMoved && !this.#isLeading) this.#leftIn = app.playback.passage;
      last = place;
    });
  }

  /** A looped pattern or selection is there to be edited, so the cursor stays with the user. */
  get isFollowing() {
    const { passage } = this.#app.playback;
    return this.isOn && passage !== undefined && !passage.range && passage !== this.#leftIn;
  }

  toggle() {
    this.isOn = !this.isOn;
    this.#leftIn = undefined;
  }

  /** @param {number} row of the song */
  #lead(row) {
    const { editor } = this.#app;
    const timeline = timelineOf(editor.song);
    if (row < 0 || row >= timeline.rows) return;
    const step = timeline.stepAt(row);
    const move = { step, row: row - timeline.stepStart(step) };
    if (move.step === editor.place.step && move.row === editor.place.row) return;
    this.#isLeading = true;
    editor.go(move);
    this.#isLeading = false;
  }

  animate() {
    if (this.isFollowing) this.#lead(Math.floor(this.#app.playback.row));
  }

  /** Makes an edit on the row nearest to the playhead. @param {() => void} edit */
  record(edit) {
    this.#lead(Math.round(this.#app.playback.row));
    edit();
  }
}
