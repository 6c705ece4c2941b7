// Asks which of a file's pieces is wanted, and lets each be heard first.

import { h, setAttribute, setText } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { counted, grouped } from '../widgets/words.js';
import { Dialog } from './dialog.js';

/**
 * @import { Piece } from '../../js/index.js'
 * @import { App } from '../app.js'
 * @import { Opened } from '../platform/loading-tasks.js'
 *
 * @typedef {{ number: number, name: string }} Item
 */

// An archive can hold thousands, which the search then narrows down.
const MOST_ROWS = 200;

/**
 * @param {App} app
 * @param {{ file: string, items: Item[], read(name: string): Promise<Opened>,
 *   take(opened: Opened): unknown }} archive
 */
export function showChooser(app, { file, items, read, take }) {
  const { playback } = app;
  const dialog = new Dialog(app, 'Choose a piece');
  /** The last that was asked for. @type {{ name: string, piece?: Piece } | undefined} */
  let preview;

  function stop() {
    if (preview?.piece && playback.piece === preview.piece) playback.stop();
    preview = undefined;
  }

  /** @param {string} name */
  async function toggle(name) {
    const wasPlaying = preview?.name === name && playback.piece;
    stop();
    if (wasPlaying) return;
    const mine = /** @type {NonNullable<typeof preview>} */ ({ name });
    preview = mine;
    mine.piece = (await read(name)).piece;
    if (preview === mine) await playback.playPiece(mine.piece);
  }

  /** @type {(item: Item) => HTMLElement} */
  function row({ number, name }) {
    const choose = () =>
      dialog.finishWith(async () => {
        stop();
        await take(await read(name));
      });
    const hear = () => dialog.attempt(() => toggle(name));
    return h(
      'li',
      {},
      h(
        'button',
        { onclick: choose, 'aria-label': `Open ${name}` },
        h('b', {}, name),
        h('small', {}, String(number)),
      ),
      h(
        'button',
        { onclick: hear, 'aria-label': `Hear ${name}`, title: 'Hear it', 'data-name': name },
        icon('play'),
      ),
    );
  }

  const list = h('ul', { class: 'versions pieces' });
  const count = h('p', { role: 'status' });
  const search = h('input', {
    type: 'text',
    'aria-label': 'Search',
    placeholder: 'Search',
    oninput: fill,
  });

  function fill() {
    const wanted = search.value.trim().toLowerCase();
    const found = items.filter(({ name }) => name.toLowerCase().includes(wanted));
    list.replaceChildren(...found.slice(0, MOST_ROWS).map(row));
    const hidden = found.length - MOST_ROWS;
    const more = hidden > 0 ? `Search to reach the other ${grouped(hidden)}.` : '';
    setText(count, found.length ? more : 'No piece has such a name.');
  }

  const stopPainting = app.onRedraw(() => {
    for (const button of list.querySelectorAll('[data-name]')) {
      const isPlaying = playback.piece && button.getAttribute('data-name') === preview?.name;
      setAttribute(button, 'aria-pressed', String(Boolean(isPlaying)));
    }
  });
  dialog.onClose(() => {
    stopPainting();
    stop();
  });
  fill();
  const summary = h('p', {}, h('b', {}, file || 'It'), ` holds ${counted(items.length, 'piece')}.`);
  dialog.show(summary, search, list, count);
}
