// Notes from the computer's keys, the piano and MIDI: heard, and written at the cursor.

import { KilotoneError } from '../../js/base/error.js';
import { NOTE_OFF } from '../../js/song/score.js';
import { enterNote } from '../model/cells.js';
import { HIGHEST_OCTAVE, noteIn, noteOfMidi } from '../model/notes.js';
import { clamp } from '../model/values.js';

/** @import { App } from '../app.js' */

const AUDITION_SECONDS = 0.4;
const MIDI_NOTE_OFF = 0x80;
const MIDI_NOTE_ON = 0x90;

export class NoteInput {
  #app;
  /** By the key or finger that holds them.
   * @type {Map<string, { note: number, sound: Promise<{ release(): void } | undefined> }>} */
  #held = new Map();
  /** @type {MIDIAccess | undefined} */
  #midi;

  octave = 4;
  /** The rows that the cursor moves on after a note. */
  advance = 1;
  /** Off, notes only sound. */
  writes = true;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    addEventListener('blur', () => {
      for (const holder of this.#held.keys()) this.release(holder);
    });
  }

  get heldNotes() {
    return [...this.#held.values()].map(({ note }) => note);
  }

  /** @param {number} by */
  moveOctave(by) {
    this.octave = clamp(this.octave + by, 0, HIGHEST_OCTAVE);
  }

  /** @type {(holder: string, note: number, volume?: number) => void} */
  press(holder, note, volume) {
    this.release(holder);
    const sound = this.#app.playback.playNote(note, { volume });
    this.#held.set(holder, { note, sound: sound.catch(() => undefined) });
    this.#app.attempt(() => Promise.all([sound, this.#write(note)]));
  }

  /** @param {string} holder */
  release(holder) {
    this.#held.get(holder)?.sound.then((sound) => sound?.release());
    if (this.#held.delete(holder)) this.#app.redraw();
  }

  writeNoteOff() {
    return this.#write(NOTE_OFF);
  }

  /** @param {number} note */
  async #write(note) {
    const { editor, cursorFollow } = this.#app;
    if (!this.writes || editor.place.pane !== 'pattern') return;
    if (cursorFollow.isFollowing) cursorFollow.record(() => enterNote(editor, note, 0));
    else enterNote(editor, note, this.advance);
  }

  audition() {
    return this.#app.playback.playNote(noteIn(this.octave + 1, 0), { hold: AUDITION_SECONDS });
  }

  get hasMidi() {
    return Boolean(this.#midi);
  }

  /** Only on request, because the browser asks for permission. */
  async toggleMidi() {
    const old = this.#midi;
    this.#midi = undefined;
    if (old) {
      old.onstatechange = null;
      for (const input of old.inputs.values()) input.onmidimessage = null;
      return;
    }
    if (!navigator.requestMIDIAccess)
      throw new KilotoneError('platform', 'this browser has no Web MIDI');
    const midi = await navigator.requestMIDIAccess().catch(({ message }) => {
      throw new KilotoneError('platform', `the browser refused MIDI: ${message}`);
    });
    const listen = () => {
      const inputs = [...midi.inputs.values()];
      for (const input of inputs) input.onmidimessage = ({ data }) => data && this.#hearMidi(data);
      const names = inputs.map(({ name }) => name).join(', ');
      this.#app.say(names ? `MIDI from ${names}.` : 'MIDI is on. Plug in a keyboard.');
    };
    midi.onstatechange = listen;
    this.#midi = midi;
    listen();
  }

  /** @param {Uint8Array} message */
  #hearMidi([status, key, velocity]) {
    const type = status & 0xf0;
    const holder = `midi ${key}`;
    if (type === MIDI_NOTE_ON && velocity) this.press(holder, noteOfMidi(key), velocity / 127);
    else if (type === MIDI_NOTE_ON || type === MIDI_NOTE_OFF) this.release(holder);
  }
}
