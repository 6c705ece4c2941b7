// Notes from the computer's keys, the piano and MIDI: heard, and written at the cursor.

import { KilotoneError } from '../../js/base/error.js';
import { noteFramesOf } from '../../js/engines/index.js';
import { NOTE_OFF } from '../../js/song/score.js';
import { Entry } from '../model/entry.js';
import { HIGHEST_OCTAVE, noteIn, noteOfMidi } from '../model/notes.js';
import { Recording } from '../model/recording.js';
import { clamp } from '../model/values.js';

/** @import { App } from '../app.js' */

const AUDITION_SECONDS = 0.4;
// As a note-off fades a note of fixed length.
const FADE_SECONDS = 0.01;
const MIDI_NOTE_OFF = 0x80;
const MIDI_NOTE_ON = 0x90;

export class NoteInput {
  #app;
  /** By the key or finger that holds them. @type {Map<string, { note: number, release(): void }>} */
  #held = new Map();
  #entry;
  /** @type {Recording | undefined} */
  #recording;
  /** @type {MIDIAccess | undefined} */
  #midi;

  octave = 4;
  /** The rows that the cursor moves on after a note. */
  advance = 1;
  /** The rows of a note that is drawn in the roll: those of the last one that was touched. */
  length = 2;
  #isArmed = true;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    this.#entry = new Entry(app.editor);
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

  /** Whether a note that is played now is written. Nothing is written where it cannot be seen. */
  get writes() {
    return this.#isArmed && this.#app.showsNotes;
  }

  set writes(isOn) {
    this.#isArmed = isOn;
    if (isOn && !this.writes) this.#app.enter('pattern');
  }

  /** @type {(holder: string, note: number, volume?: number) => void} */
  press(holder, note, volume) {
    this.release(holder);
    const playing = this.#app.playback.playNote(note, { volume });
    /** @type {(() => boolean) | undefined} */
    let writeEnd;
    const release = () => {
      const isCut = writeEnd?.();
      playing.then(
        (sound) => (isCut ? sound.stop({ fade: FADE_SECONDS }) : sound.release()),
        () => {},
      );
    };
    this.#held.set(holder, { note, release });
    this.#app.attempt(() => {
      writeEnd = this.#write({ note, volume });
    });
    this.#app.attempt(() => playing);
  }

  /** @param {string} holder */
  release(holder) {
    const held = this.#held.get(holder);
    if (!held) return;
    this.#held.delete(holder);
    this.#entry.release();
    this.#app.attempt(held.release);
  }

  writeNoteOff() {
    this.#entry.release();
    this.#write({ note: NOTE_OFF });
    this.#entry.release();
  }

  /**
   * @param {import('../model/entry.js').Key} key
   * @returns {(() => boolean) | undefined} records its end, and says whether that cuts a note short
   */
  #write(key) {
    const { editor, cursorFollow, playback } = this.#app;
    const { passage } = playback;
    if (!this.writes) return undefined;
    if (!passage || !cursorFollow.isFollowing) return void this.#entry.press(key, this.advance);
    if (this.#recording?.passage !== passage) this.#recording = new Recording(editor, passage);
    const recording = this.#recording;
    const held = recording.press(key, playback.heardRow);
    const isFixed = Boolean(noteFramesOf(editor.track.instrument));
    return () => {
      if (held) recording.release(held, playback.heardRow);
      return isFixed && Boolean(held?.hasEnd);
    };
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
    if (type === MIDI_NOTE_ON && velocity)
      this.press(holder, noteOfMidi(key), Math.round(velocity / 1.27) / 100);
    else if (type === MIDI_NOTE_ON || type === MIDI_NOTE_OFF) this.release(holder);
  }
}
