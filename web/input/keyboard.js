// The computer's keyboard. Notes go by a key's position, and shortcuts by its letter.

import { MAX_PATTERNS } from '../../js/base/limits.js';
import { open } from '../dialogs/opening.js';
import { enterPattern, moveBy, moveTo } from '../model/cells.js';
import { moveCursor } from '../model/drawing.js';
import { noteIn } from '../model/notes.js';
import { NOTE_KEYS } from '../platform/note-keys.js';
import { takesText } from '../widgets/dom.js';
import { closeDialog } from './arrivals.js';

/** @import { App } from '../app.js' */

/** The keys next to the notes, which go by position as they do. @type {Record<string, string>} */
const PLACED_KEYS = {
  Backquote: '`',
  Digit1: '1',
  Minus: '-',
  Equal: '=',
  BracketLeft: '[',
  BracketRight: ']',
  Space: 'Space',
};

const PAGE_ROWS = 8;

/** @type {Record<string, [number, number]>} */
const MOVES = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
  PageUp: [0, -PAGE_ROWS],
  PageDown: [0, PAGE_ROWS],
};

/** In rows and lanes. @type {typeof MOVES} */
const ROLL_MOVES = {
  ...MOVES,
  PageUp: [0, -12],
  PageDown: [0, 12],
  Home: [-Infinity, 0],
  End: [Infinity, 0],
};

// A second digit within this time makes a number of two.
const DIGITS_MS = 800;

/** As commands.js writes it, such as "Ctrl+Shift+Z". @param {KeyboardEvent} event */
function shortcutOf({ key, code, ctrlKey, metaKey, altKey, shiftKey }) {
  if (key === '?') return key;
  // A layout without Latin letters has its shortcuts where QWERTY has them.
  const letter = /^[a-z]$/i.test(key) ? key.toUpperCase() : /^Key(.)$/.exec(code)?.[1];
  const name = PLACED_KEYS[code] ?? letter ?? key.replace('Arrow', '');
  const held = [(ctrlKey || metaKey) && 'Ctrl', altKey && 'Alt', shiftKey && 'Shift'];
  return [...held, name].filter(Boolean).join('+');
}

export class Keyboard {
  #app;
  #typed = { digits: '', cell: '', time: 0 };

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    addEventListener('keydown', (event) => {
      if (event.defaultPrevented || event.isComposing || document.querySelector('dialog')) return;
      const action = this.#actionFor(event);
      if (!action) return;
      event.preventDefault();
      app.attempt(action);
    });
    addEventListener('keyup', ({ code }) => app.noteInput.release(code));
    addEventListener('paste', (event) => {
      if (takesText(event.target) || !event.clipboardData) return;
      event.preventDefault();
      const content = event.clipboardData.files[0] ?? event.clipboardData.getData('text');
      const slot = closeDialog();
      app.attempt(() => (slot ? open(app, content, { slot }) : app.clipboard.paste(content)));
    });
  }

  /** @type {(event: KeyboardEvent) => (() => unknown) | undefined} */
  #actionFor(event) {
    const target = /** @type {Element} */ (event.target);
    const shortcut = shortcutOf(event);
    const { commands, editor } = this.#app;
    const command = Object.values(commands).find(
      ({ keys, scope }) =>
        keys?.includes(shortcut) && (scope !== 'roll' || editor.place.pane === 'roll'),
    );
    if (target.closest('[popover]')) return undefined;
    if (takesText(target)) {
      const isDone = shortcut === 'Enter' || shortcut === 'Escape';
      const leave = () => {
        target.blur();
        this.#app.focusGrid();
      };
      if (isDone) return leave;
      return command?.scope === 'always' ? command.run : undefined;
    }
    const isAdrift = target === document.body && this.#app.pane === editor.place.pane;
    const isInGrid = isAdrift || target.matches('[role=grid], #roll');
    const gridAction = isInGrid && this.#gridAction(event);
    if (gridAction) return gridAction;
    if (command) {
      const isOwnKey = shortcut === 'Space' && target.matches('button, summary, [type=checkbox]');
      if (
        isOwnKey ||
        command.scope === 'event' ||
        (/grid|roll/.test(command.scope ?? '') && !isInGrid)
      )
        return undefined;
      return event.repeat && shortcut.includes('Space') ? () => {} : command.run;
    }
    return this.#noteAction(event);
  }

  /** @type {(event: KeyboardEvent) => (() => unknown) | undefined} */
  #gridAction({ key, code, shiftKey, ctrlKey, metaKey, altKey }) {
    const { editor } = this.#app;
    if (ctrlKey || metaKey || altKey) return undefined;
    if (editor.place.pane === 'roll') return this.#rollAction(key, shiftKey);
    if (MOVES[key]) return () => moveBy(editor, ...MOVES[key], shiftKey);
    const { cursor, used, kind } = editor.sheet;
    if (key === 'Home') return () => moveTo(editor, cursor.x, 0, shiftKey);
    if (key === 'End') return () => moveTo(editor, cursor.x, used - 1, shiftKey);
    const digit = /^\d$/.test(key) ? key : !shiftKey && /^Digit(\d)$/.exec(code)?.[1];
    return digit && kind === 'steps' ? () => this.#typeDigit(digit) : undefined;
  }

  /** With Shift, the keys are commands. @type {(key: string, shiftKey: boolean) => (() => unknown) | undefined} */
  #rollAction(key, shiftKey) {
    const move = ROLL_MOVES[key];
    return move && !shiftKey ? () => moveCursor(this.#app.editor, ...move) : undefined;
  }

  /** @param {string} digit */
  #typeDigit(digit) {
    const { editor } = this.#app;
    const cell = JSON.stringify(editor.area);
    const time = performance.now();
    const longer = this.#typed.digits + digit;
    // Only a pattern that exists, or the next one, takes more digits, so a slip makes no others.
    const most = Math.min(editor.track.patterns.length + 1, MAX_PATTERNS);
    const goesOn =
      cell === this.#typed.cell && time - this.#typed.time < DIGITS_MS && Number(longer) <= most;
    if (!goesOn) editor.history.endGesture();
    this.#typed = { digits: goesOn ? longer : digit, cell, time };
    enterPattern(editor, Number(this.#typed.digits), 'digits');
  }

  /** @type {(event: KeyboardEvent) => (() => unknown) | undefined} */
  #noteAction({ code, repeat, shiftKey, ctrlKey, metaKey, altKey }) {
    const { noteInput } = this.#app;
    const semitone = NOTE_KEYS.get(code);
    if (semitone === undefined || shiftKey || ctrlKey || metaKey || altKey) return undefined;
    return () => repeat || noteInput.press(code, noteIn(noteInput.octave, semitone));
  }
}
