// A kit: which note has which instrument, and the controls of one of them.

import { unwrapSound } from '../../js/song/sound.js';
import { drumName, PRESETS } from '../engines/presets.js';
import { HOLD_SECONDS, preview } from '../engines/preview.js';
import { freeKey, keysOf, withKeysSwapped } from '../model/kits.js';
import { HIGHEST_NOTE, noteName, noteOfMidi } from '../model/notes.js';
import { times } from '../model/values.js';
import { chips, group, iconButton } from '../widgets/form.js';
import { engineControls, pickers } from './instrument-controls.js';

/**
 * @import { Kit } from '../../js/song/kit.js'
 * @import { Choice, Form } from '../widgets/form.js'
 */

/** General MIDI's kick. */
const FIRST_KEY = noteOfMidi(36);

/** @type {Choice[]} */
export const NOTE_CHOICES = times(HIGHEST_NOTE, (i) => [i + 1, noteName(i + 1)]);

export class KitPanel {
  #chosen = FIRST_KEY;

  /** The note whose sound is shown. An empty kit has none. @type {(kit: Kit) => number | undefined} */
  keyIn(kit) {
    const keys = keysOf(kit);
    return keys.find((key) => key >= this.#chosen) ?? keys.at(-1);
  }

  /** @param {Form} form of the kit */
  controls = (form) => {
    const { app } = form;
    const key = () => this.keyIn(form.value);
    /** @param {number} note */
    const show = (note) => {
      this.#chosen = note;
      const options = { instrument: form.value, hold: HOLD_SECONDS };
      return app.attempt(() => preview(app.playback.playNote(note, options)));
    };
    const add = async () => {
      const free = freeKey(form.value, key() ?? FIRST_KEY);
      const sound = form.value.notes[key() ?? 0] ?? PRESETS.get('Kick');
      if (free && (await form.at('notes', free).set(sound))) show(free);
    };
    const remove = () => form.at('notes', key() ?? 0).set(undefined);
    form.onUpdate(() => {
      this.#chosen =
        app.noteInput.heldNotes.findLast((note) => form.value.notes[note]) ?? this.#chosen;
    });
    const list = chips(form, () =>
      keysOf(form.value).map((note) => ({
        text: `${noteName(note)} ${drumName(form.value.notes[note])}`,
        isOn: note === key(),
        run: () => show(note),
      })),
    );
    const buttons = [
      iconButton('Add a note', 'plus', add),
      iconButton('Remove this note', 'minus', remove),
    ];
    const notes = group('Kit', buttons, list);
    notes.classList.add('wide');
    return [
      notes,
      form.dynamic(
        () => !key(),
        (inner) => (key() ? this.#memberControls(inner, show) : []),
      ),
    ];
  };

  /** @type {(form: Form, show: (note: number) => unknown) => HTMLElement[]} */
  #memberControls(form, show) {
    const key = () => Number(this.keyIn(form.value));
    const member = form.viewed(
      ({ notes }) => unwrapSound(notes[key()]),
      ({ rowLen: _, ...sound }) => ({
        ...form.value,
        notes: { ...form.value.notes, [key()]: sound },
      }),
    );
    const instrument = member.at('instrument');
    /** @param {unknown} to */
    const move = async (to) => {
      if (await form.set(withKeysSwapped(form.value, key(), Number(to)))) show(Number(to));
    };
    const choice = pickers(instrument, async (preset) => {
      if (await member.set({ instrument: preset.instrument, volume: member.value.volume }))
        show(key());
    });
    const own = group(
      'Note',
      choice,
      form.viewed(key).select('Written as', NOTE_CHOICES, move),
      member.at('note').select('Sounds as', NOTE_CHOICES),
      member.at('volume').slider('Volume', { max: 1, step: 0.01 }),
    );
    own.classList.add('wide', 'spread');
    return [own, engineControls(instrument)];
  }
}
