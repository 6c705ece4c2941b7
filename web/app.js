// Puts the model, the platform and the views together.

import { commandGroups } from './commands.js';
import { showImport } from './dialogs/open.js';
import { showPresets } from './dialogs/presets.js';
import { newSong, PRESETS } from './engines/presets.js';
import { acceptDrops, openAtStart } from './input/arrivals.js';
import { Clipboard } from './input/clipboard.js';
import { Keyboard } from './input/keyboard.js';
import { Editor } from './model/editor.js';
import { SoundBench } from './model/sound-bench.js';
import { CursorFollow } from './platform/cursor-follow.js';
import { NoteInput } from './platform/note-input.js';
import { Playback } from './platform/playback.js';
import { Saver } from './platform/saver.js';
import { header } from './views/header.js';
import { panes } from './views/panes.js';
import { piano } from './views/piano.js';
import { statusBar } from './views/status.js';
import { h } from './widgets/dom.js';
import { sentence } from './widgets/words.js';

/** @typedef {Editor['place']['pane'] | keyof typeof import('./views/panes.js').SIDE_PANES} Pane */

export class App {
  /** @type {Set<() => void>} */
  #painters = new Set();
  /** @type {(() => void)[]} */
  #animators = [];
  #isStale = false;
  #isAnimating = false;

  /** The latest news, and a problem that stays until it is dismissed. */
  message = '';
  warning = '';

  /** The pane that the user was last in, which is the one that a narrow screen shows.
   * @type {Pane} */
  pane = 'pattern';

  hasRoll = true;
  /** Whether the rows or the roll are on the screen. */
  seesNotes = true;

  editor = new Editor(newSong(), PRESETS);
  soundBench = new SoundBench(this.editor);
  /** @type {Playback} */
  playback = new Playback(this);
  /** @type {CursorFollow} */
  cursorFollow = new CursorFollow(this);
  /** @type {NoteInput} */
  noteInput = new NoteInput(this);
  /** @type {Clipboard} */
  clipboard = new Clipboard(this);
  /** @type {Saver} */
  saver = new Saver(this);
  /** @type {Record<string, Record<string, import('./commands.js').Command>>} */
  commandGroups = commandGroups(this);
  /** @type {Record<string, import('./commands.js').Command>} */
  commands = Object.assign({}, ...Object.values(this.commandGroups));

  /** @param {HTMLElement} body */
  start(body) {
    body.append(header(this), panes(this), h('footer', {}, piano(this), statusBar(this)));
    let { pane } = this.editor.place;
    this.editor.subscribe((change) => {
      const { place, notice } = this.editor;
      const wasInGrid = document.activeElement?.matches('.grid, #roll');
      if (change === 'open' || place.pane !== pane) this.pane = place.pane;
      if (place.pane === 'roll') this.hasRoll = true;
      this.redraw();
      if (change === 'open' || (wasInGrid && place.pane !== pane))
        queueMicrotask(() => this.focusGrid());
      if (notice) this.say(notice);
      pane = place.pane;
    });
    new Keyboard(this);
    acceptDrops(this);
    this.redraw();
    this.focusGrid();
    return openAtStart(this);
  }

  /**
   * Has a view brought up to date after every change, until the function that is returned is called.
   * @param {() => void} paint
   */
  onRedraw(paint) {
    this.#painters.add(paint);
    return () => this.#painters.delete(paint);
  }

  /** And on every frame while there is sound. @param {() => void} animate */
  onFrame(animate) {
    this.#animators.push(animate);
  }

  redraw() {
    if (this.#isStale) return;
    this.#isStale = true;
    queueMicrotask(() => {
      this.#isStale = false;
      for (const paint of this.#painters) paint();
      if (this.playback.isSounding && !this.#isAnimating) this.#animate();
    });
  }

  #animate() {
    this.#isAnimating = true;
    requestAnimationFrame(() => {
      this.cursorFollow.animate();
      for (const animate of this.#animators) animate();
      if (this.playback.isSounding) this.#animate();
      else this.#isAnimating = false;
    });
  }

  /** Whether the cursor is among notes that can be seen. */
  get showsNotes() {
    return this.seesNotes && this.editor.place.pane !== 'sequence';
  }

  /** Shows a pane. One that has a cursor becomes the one that commands act on. @param {Pane} pane */
  enter(pane) {
    this.pane = pane;
    this.redraw();
    if (pane !== 'sequence' && pane !== 'pattern' && pane !== 'roll') return;
    if (this.editor.place.pane !== pane) this.editor.go({ pane });
    if (document.activeElement?.closest('.side')) queueMicrotask(() => this.focusGrid());
  }

  /** Asks for a file for the current track. @param {import('./dialogs/opening.js').Slot} slot */
  showImport(slot) {
    showImport(this, slot);
  }

  /** Asks for a preset. @type {(choose: import('./dialogs/presets.js').Choose, hasKits: boolean) => void} */
  showPresets(choose, hasKits) {
    showPresets(this, choose, hasKits);
  }

  focusGrid() {
    document.getElementById(this.editor.place.pane)?.focus({ preventScroll: true });
  }

  /**
   * Does what the user asked for. If that fails, they are told why.
   * @param {() => unknown} action
   * @returns {Promise<boolean>} whether it succeeded
   */
  async attempt(action) {
    try {
      const result = action();
      this.redraw();
      await result;
      return true;
    } catch (error) {
      this.warn(/** @type {Error} */ (error).message);
      return false;
    } finally {
      this.redraw();
    }
  }

  /** @param {string} message */
  say(message) {
    this.message = message;
    this.redraw();
  }

  /** @param {string} warning */
  warn(warning) {
    this.warning = sentence(warning);
    this.redraw();
  }

  dismissWarning() {
    this.warn('');
  }
}
