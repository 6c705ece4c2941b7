// What the user does to the song's named sound effects.

import { show } from '../../js/base/check.js';
import { KilotoneError } from '../../js/base/error.js';
import { ENGINES } from '../../js/engines/index.js';
import { checkSongExtras } from '../../js/song/extras.js';
import { unwrapSound } from '../../js/song/sound.js';
import { setIn } from './values.js';

/**
 * @import { Sound } from '../../js/song/score.js'
 * @import { Editor } from './editor.js'
 * @import { Song } from './song.js'
 */

/** @type {(editor: Editor, label: string, entries: [string, unknown][], gesture?: string) => void} */
function setSounds(editor, label, entries, gesture) {
  const { sounds = {} } = checkSongExtras(ENGINES, { sounds: Object.fromEntries(entries) }, []);
  editor.apply(label, { ...editor.song, sounds }, { gesture });
}

/** The stem, or else "stem2" and so on. @type {(song: Song, stem: string) => string} */
export function freeSoundName({ sounds }, stem) {
  let name = stem;
  for (let count = 2; Object.hasOwn(sounds, name); count++) name = stem + count;
  return name;
}

/**
 * Adds a sound, or replaces the one of that name.
 * @type {(editor: Editor, name: string, sound: Sound, gesture?: string) => void}
 */
export function setSound(editor, name, sound, gesture) {
  setSounds(editor, 'sound', [...Object.entries(editor.song.sounds), [name, sound]], gesture);
}

/** Every field of a sound: `instrument`, `note` and `rowLen`. @type {(song: Song, name: string) => object} */
export function soundIn({ sounds }, name) {
  const { volume: _, ...fields } = unwrapSound(sounds[name]);
  return fields;
}

/**
 * @param {Editor} editor
 * @param {string} name
 * @param {import('./values.js').Path} path in what `soundIn` gives
 * @param {unknown} value
 * @param {boolean} [continues] whether it is part of a drag, which is one step to undo
 */
export function setInSound(editor, name, path, value, continues = false) {
  const sound = /** @type {Sound} */ (setIn(soundIn(editor.song, name), path, value));
  setSound(editor, name, sound, continues ? ['sound', name, ...path].join() : undefined);
}

/** @type {(editor: Editor, from: string, to: string) => void} */
export function renameSound(editor, from, to) {
  const { sounds } = editor.song;
  if (to !== from && Object.hasOwn(sounds, to))
    throw new KilotoneError('invalid', `there is already a sound called ${show(to)}`);
  /** @type {[string, Sound][]} */
  const entries = Object.entries(sounds).map(([name, sound]) => [name === from ? to : name, sound]);
  setSounds(editor, 'rename sound', entries);
}

/** @type {(editor: Editor, gone: string) => void} */
export function removeSound(editor, gone) {
  const entries = Object.entries(editor.song.sounds).filter(([name]) => name !== gone);
  setSounds(editor, 'remove sound', entries);
}
