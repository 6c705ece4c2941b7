// The presets of every engine, and the song that the tracker starts with.

import { checkInstrument } from '../../js/engines/index.js';
import { engineName } from '../../js/song/instruments.js';
import { rowLenOf } from '../model/notes.js';
import { fromArray } from '../model/song.js';
import { isSame } from '../model/values.js';
import { ENGINE_NAMES, ENGINE_VIEWS } from './index.js';

/** @import { Instrument } from '../../js/song/score.js' */

/** By name, in normal form. */
export const PRESETS = new Map(
  ENGINE_VIEWS.flatMap(({ presets }) => Object.entries(presets)).map(([name, instrument]) => [
    name,
    checkInstrument(instrument, name, []),
  ]),
);

/** The first preset of each engine. @type {Record<string, Instrument>} */
export const STARTING_INSTRUMENTS = Object.fromEntries(
  [...PRESETS.values()].reverse().map((instrument) => [engineName(instrument), instrument]),
);

/** @type {WeakMap<Instrument, string>} */
const names = new WeakMap();

/** Its preset, or else its engine. @param {Instrument} instrument */
export function nameOf(instrument) {
  const name =
    names.get(instrument) ??
    [...PRESETS].find(([, preset]) => isSame(preset, instrument))?.[0] ??
    ENGINE_NAMES[engineName(instrument)];
  names.set(instrument, name);
  return name;
}

/** @param {import('../model/song.js').Track} track */
export const trackName = ({ name, instrument }) => name || nameOf(instrument);

const NEW_SONG_PRESETS = ['Soft lead', 'Round bass', 'Kick', 'Snare', 'Hi-hat'];

/** Its volume leaves room for five tracks and their chords. */
const NEW_SONG = { tuning: 440, volume: 0.5 };

export const newSong = () =>
  fromArray([
    rowLenOf(120, NEW_SONG),
    NEW_SONG_PRESETS.map((name) => [
      /** @type {Instrument} */ (PRESETS.get(name)),
      [],
      [],
      { name },
    ]),
    NEW_SONG,
  ]);

/** What a new track plays. */
export const [FIRST_PRESET] = PRESETS.values();
