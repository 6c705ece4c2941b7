import { keysText } from '../widgets/buttons.js';
import { h } from '../widgets/dom.js';
import { byPointer } from '../widgets/screen.js';
import { Dialog } from './dialog.js';

/** The keys that are no commands, by heading. @type {Record<string, [string, string[]][]>} */
const OTHER_KEYS = {
  Notes: [
    ['Lower octave, by key position', ['Z S X D C V G B H N J M']],
    ['Upper octave', ['Q 2 W 3 E R 5 T 6 Y 7 U']],
  ],
  'Piano roll': [
    ['Move the cursor', ['Arrows']],
    ['Move the note', ['Ctrl+Arrows']],
  ],
  Selection: [
    ['Move the cursor', ['Arrows', 'PgUp', 'PgDn', 'Home', 'End']],
    ['Select', ['Shift+Arrows']],
    ['To the next pane, and back', ['Tab', 'Shift+Tab']],
  ],
  Arranging: [['Set the pattern of a step', ['0…9']]],
};

const BY_TOUCH =
  'Tap a cell to put the cursor there, and drag from the cursor to select. In the roll, tap to draw a note, drag to move or stretch it, and double-tap to erase it. The ⋯ of each pane has the rest of its commands. With a keyboard:';

/** @param {import('../app.js').App} app */
export function showHelp(app) {
  const sections = Object.entries(app.commandGroups).map(([heading, commands]) => {
    /** @type {[string, string[]][]} */
    const own = Object.values(commands).map(({ label, keys = [] }) => [label, keys]);
    const rows = [...(OTHER_KEYS[heading] ?? []), ...own].filter(([, keys]) => keys.length);
    const entries = rows.map(([label, keys]) =>
      h(
        'div',
        {},
        h('dt', {}, label),
        h(
          'dd',
          {},
          keys.map((key) => h('kbd', {}, keysText(key))),
        ),
      ),
    );
    return rows.length > 0 && h('div', {}, h('h3', {}, heading), h('dl', {}, entries));
  });
  const dialog = new Dialog(app, 'Help');
  dialog.element.className = 'help';
  dialog.show(
    h(
      'p',
      {},
      'Each track has an instrument and its own patterns. The sequence says which pattern a track plays at each step. A note played into an empty step makes a pattern. Keys that are held together write a chord. While the cursor follows the song, or Record is on, notes are recorded in time.',
    ),
    byPointer(undefined, h('p', {}, BY_TOUCH)),
    h(
      'div',
      { class: 'shortcuts', tabindex: 0, role: 'group', 'aria-label': 'Shortcuts' },
      sections,
    ),
  );
}
