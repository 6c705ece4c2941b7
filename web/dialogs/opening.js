// Takes in whatever the user brings: a file, a link, pasted text or an autosave.

import { instrumentIn } from '../../js/api/kinds.js';
import { KilotoneError, load } from '../../js/index.js';
import { addTrack, setInTrack } from '../model/arrange.js';
import { songIn } from '../model/autosave.js';
import { fromArray } from '../model/song.js';
import { showListen } from './listen.js';

/**
 * @import { Source } from '../../js/index.js'
 * @import { App } from '../app.js'
 *
 * @typedef {'instrument' | 'effect'} Slot
 */

/**
 * A song replaces the song, an instrument gets a new track, and anything else plays.
 * @param {App} app
 * @param {Source} source
 * @param {{ name?: string, slot?: Slot, prefersTrack?: boolean }} [options] `slot` is what it must
 *   become in the current track; with `prefersTrack`, an instrument replaces the current one
 */
export async function open(app, source, { name, slot, prefersTrack } = {}) {
  const piece = await load(source, { name });
  const instrument = await instrumentIn(piece);
  const { editor } = app;
  if (slot && !instrument)
    throw new KilotoneError('invalid', `it is a whole piece, not an ${slot}`);
  app.dismissWarning();
  if (instrument && (slot || prefersTrack)) {
    setInTrack(editor, [slot ?? 'instrument'], instrument);
    app.say(`Track ${editor.place.track + 1} has the new ${slot ?? 'instrument'}.`);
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
  app.saver.startDraft(version);
  app.say('Opened from the autosave.');
}
