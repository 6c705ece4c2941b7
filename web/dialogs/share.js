import { writeClipboard } from '../platform/clipboard.js';
import { h, setText } from '../widgets/dom.js';
import { counted, grouped } from '../widgets/words.js';
import { Dialog } from './dialog.js';
import { showExport } from './export.js';

// Past this, Discord turns a link into an attachment.
const LONGEST_SAFE_LINK = 2000;

/** @param {import('../app.js').App} app */
export async function showShare(app) {
  const link = await app.saver.link();
  const dialog = new Dialog(app, 'Share');
  const copy = h('button', { class: 'primary', autofocus: true }, 'Copy the link');
  copy.onclick = () =>
    dialog.attempt(async () => {
      await writeClipboard(link);
      setText(copy, 'Copied');
    });
  const risk = `Some chat programs cut links of over ${grouped(LONGEST_SAFE_LINK)} characters. A file is safer.`;
  const local =
    'This link names a file on your computer. Others can paste it into their own tracker, or give it to the kilotone command.';
  dialog.show(
    h(
      'p',
      {},
      'The link holds the whole song in ',
      h('b', {}, counted(link.length, 'character')),
      '. Nothing is uploaded.',
    ),
    h(
      'textarea',
      { 'aria-label': 'Link', readonly: true, rows: 5, onfocus: ({ target }) => target.select() },
      link,
    ),
    link.length > LONGEST_SAFE_LINK && h('p', { class: 'problem' }, risk),
    location.protocol === 'file:' && h('p', {}, local),
    h(
      'div',
      { class: 'actions' },
      copy,
      h('button', { onclick: () => showExport(app, 'song') }, 'Export a file'),
    ),
  );
}
