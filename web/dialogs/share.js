// Share: a link for listeners, and the lines that put a player on any page.

import { LISTEN } from '../../js/link/find.js';
import { PLAYER_TAG } from '../listening/element.js';
import { h } from '../widgets/dom.js';
import { counted, grouped } from '../widgets/words.js';
import { Dialog } from './dialog.js';
import { showExport } from './export.js';

// Past this, Discord turns a link into an attachment.
const LONGEST_SAFE_LINK = 2000;

/** @type {(label: string, text: string) => HTMLElement} */
const textBox = (label, text) =>
  h(
    'textarea',
    { 'aria-label': label, readonly: true, rows: 4, onfocus: ({ target }) => target.select() },
    text,
  );

/** @type {(fragment: string, tracker?: string) => string} */
function snippetOf(fragment, tracker) {
  // An address has its quotes escaped already.
  const edit = tracker ? ` tracker="${tracker.replaceAll('&', '&amp;')}"` : '';
  return `<script src="${PLAYER_TAG}.js" defer></script>\n<${PLAYER_TAG}${edit} song="${fragment}"></${PLAYER_TAG}>`;
}

/** @param {import('../app.js').App} app */
export async function showShare(app) {
  const [page, fragment] = (await app.saver.link()).split('#');
  const link = `${page}#${LISTEN}${fragment}`;
  const isLocal = location.protocol === 'file:';
  const snippet = snippetOf(fragment, isLocal ? undefined : page);
  const dialog = new Dialog(app, 'Share');
  const risk = `Some chat programs cut links of over ${grouped(LONGEST_SAFE_LINK)} characters. A file is safer.`;
  const local =
    'This link names a file on your computer. Others can paste it into their own tracker, or you can export a web page for them.';
  dialog.show(
    h(
      'p',
      {},
      'The link holds the whole song in ',
      h('b', {}, counted(link.length, 'character')),
      ', and opens a page that plays it. Nothing is uploaded.',
    ),
    textBox('Link', link),
    link.length > LONGEST_SAFE_LINK && h('p', { class: 'problem' }, risk),
    isLocal && h('p', {}, local),
    h(
      'div',
      { class: 'actions' },
      dialog.copyButton('Copy the link', link, { class: 'primary', autofocus: true }),
      h('button', { onclick: () => window.open(link, '_blank', 'noopener') }, 'Try it'),
      h('button', { onclick: () => showExport(app, 'song') }, 'Export a file'),
    ),
    h('h3', {}, 'On your own page'),
    h('p', {}, `Put ${PLAYER_TAG}.js, from kilotone's dist folder, beside the page.`),
    textBox('Snippet', snippet),
    h('div', { class: 'actions' }, dialog.copyButton('Copy the snippet', snippet)),
  );
}
