// Takes in whatever the user brings: a file, a link, pasted text or an autosave.

import { KilotoneError, load } from '../../js/index.js';
import { showListen } from '../dialogs/listen.js';
import { showWelcome } from '../dialogs/open.js';
import { addTrack, setInTrack } from '../model/arrange.js';
import { songIn } from '../model/autosave.js';
import { instrumentIn } from '../model/instruments.js';
import { fromArray } from '../model/song.js';

/**
 * @import { Source } from '../../js/index.js'
 * @import { App } from '../app.js'
 *
 * @typedef {'instrument' | 'effect'} Part
 */

/**
 * A song replaces the song, an instrument gets a new track, and anything else plays.
 * @param {App} app
 * @param {Source} source
 * @param {{ name?: string, part?: Part, prefersTrack?: boolean }} [options] `part` is what it must
 *   become in the current track; with `prefersTrack`, an instrument replaces the current one
 */
export async function open(app, source, { name, part, prefersTrack } = {}) {
  const piece = await load(source, { name });
  const instrument = await instrumentIn(piece);
  const { editor } = app;
  if (part && !instrument)
    throw new KilotoneError('invalid', `it is a whole piece, not an ${part}`);
  app.dismissWarning();
  if (instrument && (part || prefersTrack)) {
    setInTrack(editor, [part ?? 'instrument'], instrument);
    app.say(`Track ${editor.place.track + 1} has the new ${part ?? 'instrument'}.`);
  } else if (instrument) {
    addTrack(editor, instrument);
    app.say(`The instrument is on a new track, number ${editor.song.tracks.length}.`);
  } else if (piece.kind === 'song') {
    editor.open(fromArray(piece.song));
    const hadWork = editor.history.undoLabel === 'open';
    app.say(hadWork ? 'Opened. Undo brings back the song before.' : 'Opened. Space plays it.');
  } else {
    return showListen(app, piece, name ?? (source instanceof File ? source.name : ''));
  }
  return app.warn(piece.warnings.join('\n'));
}

/** @type {(app: App, version: import('../model/autosave.js').Version) => Promise<void>} */
export async function resume(app, version) {
  await open(app, songIn(version), { name: 'the autosave' });
  app.keeper.startDraft(version);
  app.say('Opened from the autosave.');
}

/** Opens what the address holds, and says whether it could. @param {App} app */
async function openAddress(app) {
  const fragment = location.hash;
  const version = app.keeper.versionOfEntry();
  if (version && (await app.attempt(() => resume(app, version)))) return true;
  return fragment.length > 1 && app.attempt(() => open(app, fragment, { name: 'the link' }));
}

/** At the start: the address, else the latest work, else the examples. @param {App} app */
export async function openAtStart(app) {
  addEventListener('hashchange', () => openAddress(app));
  const hasLink = location.hash.length > 1;
  if (await openAddress(app)) return;
  const [latest] = app.keeper.versions();
  const warning = app.warning;
  if (latest) await app.attempt(() => resume(app, latest));
  else if (!hasLink) showWelcome(app);
  if (warning) app.warn(warning);
}

/** Makes way for what is dropped or pasted. Returns the part that an Import dialog was asking for. */
export function closeDialog() {
  const dialog = document.querySelector('dialog');
  dialog?.close();
  return /** @type {Part | undefined} */ (dialog?.dataset.part);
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
    const part = closeDialog();
    for (const source of sources)
      if (!(await app.attempt(() => open(app, source, { part })))) break;
  });
}
