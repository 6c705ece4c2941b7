// Takes in whatever the user brings: a file, a link, pasted text or an autosave.

import { KilotoneError } from '../../js/index.js';
import { addTrack, setInTrack } from '../model/arrange.js';
import { songIn } from '../model/autosave.js';
import { fromArray } from '../model/song.js';
import { postable, runLoadingTask } from '../platform/loading.js';
import { byPointer } from '../widgets/screen.js';
import { showChooser } from './choose.js';
import { showListen } from './listen.js';

/**
 * @import { LoadOptions, Source } from '../../js/index.js'
 * @import { Opened } from '../platform/loading-tasks.js'
 * @import { App } from '../app.js'
 *
 * @typedef {'instrument' | 'effect'} Slot
 */

/**
 * @typedef {object} Placing
 * @property {string} [name] of the file
 * @property {LoadOptions} [options] how to read it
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
  const name = placing.name ?? (source instanceof File ? source.name : '');
  app.say('Opening…');
  const input = await postable(source, { ...placing.options, name });
  const found = await runLoadingTask('browse', input).finally(() => app.say(''));
  if (!Array.isArray(found)) return place(app, found, { ...placing, name });
  return showChooser(app, {
    file: name,
    items: found,
    read: (pick) => runLoadingTask('load', { ...input, options: { ...input.options, pick } }),
    take: (opened) => place(app, opened, { ...placing, name: opened.piece.name }),
  });
}

/**
 * A song replaces the song, an instrument gets a new track, and anything else plays.
 * @param {App} app
 * @param {Opened} opened
 * @param {Placing} placing
 */
async function place(app, opened, { name = '', slot, prefersTrack }) {
  const { piece, instrument } = opened;
  const { editor } = app;
  if (slot && !instrument)
    throw new KilotoneError('invalid', `it is a whole piece, not an ${slot}`);
  app.dismissWarning();
  if (instrument && !slot && app.pane === 'sounds') {
    const { note, rowLen } = piece.kind === 'instrument' ? piece : {};
    app.soundBench.add(piece.name ?? 'sound', { instrument, note, rowLen });
    app.say(`It is the effect ${app.soundBench.name}.`);
  } else if (instrument && (slot || prefersTrack)) {
    setInTrack(editor, [slot ?? 'instrument'], instrument);
    app.say(`Track ${editor.place.track + 1} has the new ${slot ?? 'instrument'}.`);
  } else if (instrument) {
    addTrack(editor, instrument);
    app.say(`The instrument is on a new track, number ${editor.song.tracks.length}.`);
  } else if (piece.kind === 'song') {
    editor.open(fromArray(piece.song));
    const hadWork = editor.history.undoLabel === 'open';
    const advice = byPointer('Space plays it.', 'Tap Song to play it.');
    app.say(`Opened. ${hadWork ? 'Undo brings back the song before.' : advice}`);
  } else {
    return showListen(app, opened, name);
  }
  return app.warn(piece.warnings.join('\n'));
}

/** @type {(app: App, version: import('../model/autosave.js').Version) => Promise<void>} */
export async function resume(app, version) {
  await open(app, songIn(version), { name: 'the autosave' });
  app.saver.startDraft(version);
  app.say('Opened from the autosave.');
}
