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
      if (hasMoved && !this.#isLeading) this.leave();
      last = place;
    });
  }

  /** A looped pattern or selection is there to be edited, so the cursor stays with the user. */
  get isFollowing() {
    const { passage } = this.#app.playback;
    if (passage?.mode === 'record') return true;
    return this.isOn && passage !== undefined && !passage.range && passage !== this.#leftIn;
  }

  leave() {
    this.#leftIn = this.#app.playback.passage;
  }

  toggle() {
    this.isOn = !this.isOn;
    this.#leftIn = undefined;
  }

  animate() {
    const { editor, playback } = this.#app;
    const row = Math.floor(playback.row);
    if (!this.isFollowing || row < 0) return;
    const timeline = timelineOf(editor.song);
    const { range, pattern } = playback.passage ?? {};
    if (!range && row >= timeline.rows) return;
    const step = pattern === undefined ? timeline.stepAt(row) : editor.place.step;
    const move = { step, row: pattern === undefined ? row - timeline.stepStart(step) : row };
    if (move.step === editor.place.step && move.row === editor.place.row) return;
    this.#isLeading = true;
    editor.go(move);
    this.#isLeading = false;
  }
}
