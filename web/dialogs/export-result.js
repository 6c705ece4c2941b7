// What the pages of Export have in common.

import { h } from '../widgets/dom.js';
import { counted, sentence } from '../widgets/words.js';

/**
 * @typedef {object} Job
 * @property {import('./dialog.js').Dialog} dialog
 * @property {import('../../js/index.js').Piece} piece
 * @property {string} name for the file, without an extension
 * @property {import('../platform/background.js').Background} background
 */

const DOWNLOAD_LIFE_MS = 60_000;

/** @type {(file: Blob, name: string) => void} */
export function download(file, name) {
  const href = URL.createObjectURL(file);
  h('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_LIFE_MS);
}

/** @param {string[]} warnings */
export const notesOf = (warnings) => warnings.map((warning) => h('p', {}, sentence(warning)));

/**
 * Text is shown and can be copied, and what has an extension can be downloaded.
 * @type {(job: Job, content: string | Uint8Array, extension?: string) => HTMLElement[]}
 */
export function resultOf({ dialog, name }, content, extension) {
  const file = new Blob([/** @type {BlobPart} */ (content)]);
  const isText = typeof content === 'string';
  const onclick = () => download(file, name + extension);
  const actions = h(
    'div',
    { class: 'actions' },
    extension && h('button', { class: 'primary', onclick }, 'Download'),
    isText && dialog.copyButton('Copy', content),
    h('small', {}, counted(file.size, 'byte')),
  );
  if (!isText) return [actions];
  return [h('textarea', { 'aria-label': 'Result', readonly: true, rows: 6 }, content), actions];
}
