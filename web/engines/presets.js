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

/** Tracks have no names, so they go by their preset or their engine. @param {Instrument} instrument */
export function nameOf(instrument) {
  const name =
    names.get(instrument) ??
    [...PRESETS].find(([, preset]) => isSame(preset, instrument))?.[0] ??
    ENGINE_NAMES[engineName(instrument)];
  names.set(instrument, name);
  return name;
}

const NEW_SONG_PRESETS = ['Soft lead', 'Round bass', 'Kick', 'Snare', 'Hi-hat'];

export const newSong = () =>
  fromArray([
    rowLenOf(120),
    NEW_SONG_PRESETS.map((name) => [/** @type {Instrument} */ (PRESETS.get(name)), [], []]),
  ]);

/** What a new track plays. */
export const [FIRST_PRESET] = PRESETS.values();
