// The piano on the screen, and the settings for entering notes.

import { isBlackKey, noteIn, noteName } from '../model/notes.js';
import { times } from '../model/values.js';
import { NOTE_KEYS } from '../platform/note-keys.js';
import { commandButton, keepFocus, roomy } from '../widgets/buttons.js';
import { classes, h, hueOf, setAttribute, setText } from '../widgets/dom.js';

/** @import { App } from '../app.js' */

const KEYS = 37;
const ADVANCES = [0, 1, 2, 3, 4, 6, 8, 16];

/** The computer key for each semitone: the upper row's, where both rows have one. */
const CODES = new Map([...NOTE_KEYS].map(([code, semitone]) => [semitone, code]));

/** @type {(app: App, semitone: number) => HTMLElement} */
function pianoKey(app, semitone) {
  const { noteInput } = app;
  const note = () => noteIn(noteInput.octave, semitone);
  /** @param {PointerEvent} event */
  const release = ({ pointerId }) => noteInput.release(`pointer ${pointerId}`);
  const key = h('button', {
    tabindex: -1,
    'data-key': CODES.get(semitone)?.at(-1),
    onmousedown: keepFocus,
    oncontextmenu: keepFocus,
    onpointerdown: ({ pointerId, button }) =>
      button || noteInput.press(`pointer ${pointerId}`, note()),
    onpointerup: release,
    onpointerleave: release,
    onpointercancel: release,
    // A screen reader clicks without a pointer.
    onclick({ pointerType, detail }) {
      if (pointerType || detail) return;
      noteInput.press('click', note());
      setTimeout(() => noteInput.release('click'), 300);
    },
  });
  const colour = isBlackKey(note()) ? 'black' : 'white';
  app.onRedraw(() => {
    setAttribute(key, 'aria-label', noteName(note()));
    setAttribute(key, 'class', classes(colour, noteInput.heldNotes.includes(note()) && 'held'));
    setAttribute(key, 'data-octave', semitone % 12 === 0 && `C${noteInput.octave + semitone / 12}`);
  });
  return key;
}

/** Labels the keys as the user's keyboard has them, where the browser tells. @param {HTMLElement[]} keys */
async function useLayout(keys) {
  const { keyboard } =
    /** @type {{ keyboard?: { getLayoutMap(): Promise<Map<string, string>> } }} */ (navigator);
  const layout = await keyboard?.getLayoutMap().catch(() => undefined);
  for (const [semitone, code] of CODES) {
    const letter = layout?.get(code);
    if (letter) setAttribute(keys[semitone], 'data-key', letter.toUpperCase());
  }
}

/** @param {App} app */
export function piano(app) {
  const { noteInput } = app;
  const keys = times(KEYS, (semitone) => pianoKey(app, semitone));
  useLayout(keys);
  const board = h('div', { role: 'group', 'aria-label': 'Piano' }, keys);
  const octave = h('span', { class: 'octave' });
  const advance = h(
    'select',
    {
      title: 'The rows that the cursor moves on after a note',
      onchange() {
        noteInput.advance = Number(advance.value);
      },
    },
    ADVANCES.map((rows) => h('option', { selected: rows === noteInput.advance }, String(rows))),
  );
  app.onRedraw(() => {
    setText(octave, `Octave ${noteInput.octave}`);
    setAttribute(board, 'class', `keys ${hueOf(app.editor.place.track)}`);
  });
  return h(
    'div',
    { class: 'piano' },
    h(
      'div',
      { class: 'entry' },
      h(
        'div',
        {},
        commandButton(app, 'octaveDown', { icon: 'minus' }),
        octave,
        commandButton(app, 'octaveUp', { icon: 'plus' }),
      ),
      h(
        'div',
        {},
        h('label', { class: 'field' }, 'Advance', advance),
        roomy(commandButton(app, 'midi', { text: 'MIDI' })),
      ),
    ),
    board,
    h(
      'div',
      { class: 'entry' },
      h('div', {}, commandButton(app, 'write', { icon: 'pencil', text: 'Write' })),
      h('div', {}, commandButton(app, 'noteOff'), commandButton(app, 'clear')),
    ),
  );
}
