// Plays presets and effects to be tried. Each ends the one before.

import { isKit } from '../../js/song/kit.js';
import { DEFAULT_ROW_LEN } from '../../js/song/score.js';
import { noteOfMidi } from '../model/notes.js';
import { typicalNote } from './presets.js';

/** @import { App } from '../app.js' */

export const HOLD_SECONDS = 0.6;

/** Kick, hi-hat and snare, as General MIDI's keys. */
const BEAT = [36, 42, 38, 42, 36, 36, 38];

/** @type {Promise<{ stop(): void } | undefined> | undefined} */
let latest;

/** @param {Promise<{ stop(): void }>} [sound] without one, there is silence */
export function preview(sound) {
  latest?.then((old) => old?.stop());
  latest = sound?.catch(() => undefined);
  return sound;
}

/** A note that suits it, or a kit's beat. @type {(app: App, preset: import('./presets.js').Preset) => unknown} */
export function previewPreset({ playback, editor }, preset) {
  const { instrument } = preset;
  if (!isKit(instrument))
    return preview(playback.playNote(typicalNote(preset), { instrument, hold: HOLD_SECONDS }));
  const rows = BEAT.flatMap((key) => [noteOfMidi(key), 0]);
  const song = [DEFAULT_ROW_LEN, [[instrument, [1], [rows]]]];
  return preview(playback.playSound(song, { volume: editor.song.volume }));
}
