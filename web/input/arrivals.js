// What comes in by itself: the page's address, the last autosave, and things that are dropped.

import { showWelcome } from '../dialogs/open.js';
import { open, resume } from '../dialogs/opening.js';

/**
 * @import { App } from '../app.js'
 * @import { Slot } from '../dialogs/opening.js'
 */

/** Opens what the address holds, and says whether it could. @param {App} app */
async function openAddress(app) {
  const fragment = location.hash;
  const version = app.saver.versionOfEntry();
  if (version && (await app.attempt(() => resume(app, version)))) return true;
  return fragment.length > 1 && app.attempt(() => open(app, fragment, { name: 'the link' }));
}

/** At the start: the address, else the latest work, else the examples. @param {App} app */
export async function openAtStart(app) {
  addEventListener('hashchange', () => openAddress(app));
  const hasLink = location.hash.length > 1;
  if (await openAddress(app)) return;
  const [latest] = app.saver.versions();
  const warning = app.warning;
  if (latest) await app.attempt(() => resume(app, latest));
  else if (!hasLink) showWelcome(app);
  if (warning) app.warn(warning);
}

/** Makes way for what is dropped or pasted. Returns the slot that an Import dialog was asking for. */
export function closeDialog() {
  const dialog = document.querySelector('dialog');
  dialog?.close();
  return /** @type {Slot | undefined} */ (dialog?.dataset.slot);
}

/** @param {App} app */
export function acceptDrops(app) {
  addEventListener('dragover', (event) => {
    event.preventDefault();
    document.body.classList.add('dropping');
  });
  addEventListener('dragleave', () => document.body.classList.remove('dropping'));
  addEventListener('drop', async (event) => {
    event.preventDefault();
    document.body.classList.remove('dropping');
    const { files = [] } = event.dataTransfer ?? {};
    const sources = files.length ? [...files] : [event.dataTransfer?.getData('text') ?? ''];
    const slot = closeDialog();
    for (const source of sources)
      if (!(await app.attempt(() => open(app, source, { slot })))) break;
  });
}
