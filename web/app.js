// Puts the model, the platform and the views together.

import { commandGroups } from './commands.js';
import { showImport } from './dialogs/open.js';
import { newSong } from './engines/presets.js';
import { acceptDrops, openAtStart } from './input/arrivals.js';
import { Clipboard } from './input/clipboard.js';
import { Keyboard } from './input/keyboard.js';
import { Editor } from './model/editor.js';
import { CursorFollow } from './platform/cursor-follow.js';
import { NoteInput } from './platform/note-input.js';
import { Playback } from './platform/playback.js';
import { Saver } from './platform/saver.js';
import { header } from './views/header.js';
import { instrumentPanel } from './views/instrument.js';
import { patternPane } from './views/patterns.js';
import { piano } from './views/piano.js';
import { sequencerPane } from './views/sequencer.js';
import { statusBar } from './views/status.js';
import { h } from './widgets/dom.js';
import { sentence } from './widgets/words.js';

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

  editor = new Editor(newSong());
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
    const panes = h('main', {}, sequencerPane(this), patternPane(this), instrumentPanel(this));
    body.append(header(this), panes, h('footer', {}, piano(this), statusBar(this)));
    this.editor.subscribe((change) => {
      if (change === 'open') this.enter(this.editor.place.pane);
      this.redraw();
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

  /** Makes a pane the one that commands and notes act on. @param {Editor['place']['pane']} pane */
  enter(pane) {
    if (this.editor.place.pane !== pane) this.editor.go({ pane });
    if (pane !== 'instrument' && document.activeElement?.closest('.instrument')) this.focusGrid();
  }

  /** Asks for a file for the current track. @param {import('./dialogs/opening.js').Slot} slot */
  showImport(slot) {
    showImport(this, slot);
  }

  focusGrid() {
    const pane = this.editor.place.pane === 'sequence' ? 'sequence' : 'pattern';
    document.getElementById(pane)?.focus({ preventScroll: true });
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
