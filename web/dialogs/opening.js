// Takes in whatever the user brings: a file, a link, pasted text or an autosave.

import { instrumentIn } from '../../js/api/kinds.js';
import { contentsOf } from '../../js/api/load.js';
import { KilotoneError } from '../../js/index.js';
import { addTrack, setInTrack } from '../model/arrange.js';
import { songIn } from '../model/autosave.js';
import { fromArray } from '../model/song.js';
import { showChooser } from './choose.js';
import { showListen } from './listen.js';

/**
 * @import { Piece, Source } from '../../js/index.js'
 * @import { App } from '../app.js'
 *
 * @typedef {'instrument' | 'effect'} Slot
 */

/**
 * @typedef {object} Placing
 * @property {string} [name] of the file
 * @property {Slot} [slot] what it must become in the current track
 * @property {boolean} [prefersTrack] whether an instrument replaces the current one
 */

/**
 * Of several pieces, the user is asked for one.
 * @param {App} app
 * @param {Source} source
 * @param {Placing} [placing]
 */
export async function open(app, source, placing = {}) {
  const contents = await contentsOf(source, { name: placing.name });
  const name = placing.name ?? (source instanceof File ? source.name : '');
  if (contents.items.length === 1) return place(app, await contents.usual(), { ...placing, name });
  return showChooser(app, contents, name, (piece) =>
    place(app, piece, { ...placing, name: piece.name }),
  );
}

/**
 * A song replaces the song, an instrument gets a new track, and anything else plays.
 * @param {App} app
 * @param {Piece} piece
 * @param {Placing} placing
 */
async function place(app, piece, { name = '', slot, prefersTrack }) {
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
    return showListen(app, piece, name);
  }
  return app.warn(piece.warnings.join('\n'));
}

/** @type {(app: App, version: import('../model/autosave.js').Version) => Promise<void>} */
export async function resume(app, version) {
  await open(app, songIn(version), { name: 'the autosave' });
  app.saver.startDraft(version);
  app.say('Opened from the autosave.');
}
