// The tracker's file as a page for listeners. It has no editor, and touches no storage.

import { EDIT, LISTEN } from '../../js/link/find.js';
import { h } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { NARROW } from '../widgets/screen.js';
import { definePlayerElement, PLAYER_TAG } from './element.js';

/** Whether the address is one for this page. The editor marks the entries that hold its own work. */
export function isForListening() {
  const fragment = location.hash.slice(1);
  if (fragment.startsWith(LISTEN)) return true;
  const isEditors = !fragment || fragment.startsWith(EDIT) || history.state;
  return !isEditors && matchMedia(NARROW).matches;
}

/** @param {HTMLElement} body */
export function showListeningPage(body) {
  definePlayerElement();
  const [tracker] = location.href.split('#');
  const player = h(/** @type {'audio'} */ (PLAYER_TAG), {
    song: location.hash,
    tracker,
    onload({ detail: { title, author } }) {
      document.title = [title, author, 'kilotone'].filter(Boolean).join(' · ');
    },
  });
  addEventListener('keydown', (event) => {
    const isOnButton = /** @type {Element} */ (event.composedPath()[0]).matches('button');
    if (event.code !== 'Space' || isOnButton) return;
    event.preventDefault();
    if (!event.repeat) player[player.paused ? 'play' : 'pause']();
  });
  document.title = 'kilotone';
  body.className = 'listening';
  body.append(
    h('main', {}, player),
    h(
      'footer',
      {},
      h('h1', {}, icon('logo'), 'kilotone'),
      h('a', { href: tracker }, 'Make your own music'),
    ),
  );
}
