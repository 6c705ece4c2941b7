// The sound effect that is being worked on, and the earlier tries of each. Tries are not saved.

import {
  freeSoundName,
  removeSound,
  renameSound,
  setInSound,
  setSound,
  soundIn,
} from './sounds.js';
import { isSame } from './values.js';

/**
 * @import { Sound } from '../../js/song/score.js'
 * @import { Editor } from './editor.js'
 */

export class SoundBench {
  #editor;
  #chosen = '';
  /** By name. `origin` is the name that it first had.
   * @type {Map<string, { origin: string, tries: Sound[] }>} */
  #pasts = new Map();

  /** @param {Editor} editor */
  constructor(editor) {
    this.#editor = editor;
    let before = editor.song.sounds;
    editor.subscribe((change) => {
      const { sounds } = editor.song;
      if (change === 'open') this.#pasts.clear();
      // An edit, an undo or a redo shows the effect that it changed.
      if (sounds !== before)
        this.#chosen =
          this.names.find((name) => !isSame(sounds[name], before[name])) ?? this.#chosen;
      before = sounds;
    });
  }

  get names() {
    return Object.keys(this.#editor.song.sounds);
  }

  /** '' if the song has no effects. */
  get name() {
    return this.names.includes(this.#chosen) ? this.#chosen : (this.names.at(-1) ?? '');
  }

  get sound() {
    return this.#editor.song.sounds[this.name];
  }

  /** Its instrument, note and row length. */
  get fields() {
    return soundIn(this.#editor.song, this.name);
  }

  get origin() {
    return this.#pasts.get(this.name)?.origin ?? this.name;
  }

  /** Oldest first. The sound as it is now is always one of them. */
  get tries() {
    const tries = this.#pasts.get(this.name)?.tries ?? [];
    return tries.some((one) => isSame(one, this.sound)) ? tries : [...tries, this.sound];
  }

  /** @param {string} name */
  choose(name) {
    this.#chosen = name;
  }

  /** @type {(stem: string, sound: Sound) => void} */
  add(stem, sound) {
    const name = freeSoundName(this.#editor.song, stem);
    setSound(this.#editor, name, sound);
    this.#pasts.delete(name);
  }

  /** Replaces the sound, and keeps the one before as a try. @param {Sound} sound */
  attempt(sound) {
    this.#remember();
    setSound(this.#editor, this.name, sound);
    this.#remember();
  }

  /** @type {(path: import('./values.js').Path, value: unknown, continues?: boolean) => void} */
  edit(path, value, continues) {
    if (!this.#pasts.has(this.name)) this.#remember();
    setInSound(this.#editor, this.name, path, value, continues);
  }

  /** @param {string} name */
  rename(name) {
    const past = { origin: this.origin, tries: this.tries };
    renameSound(this.#editor, this.name, name);
    this.#pasts.set(name, past);
  }

  remove() {
    const { name, names } = this;
    this.#chosen = names[names.indexOf(name) + 1];
    removeSound(this.#editor, name);
  }

  #remember() {
    this.#pasts.set(this.name, { origin: this.origin, tries: this.tries });
  }
}
