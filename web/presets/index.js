// The presets of every engine, and the song that the tracker starts with.

import { checkInstrument, engineName } from '../../js/song/instruments.js';
import { rowLenOf } from '../model/notes.js';
import { fromArray } from '../model/song.js';
import { isSame } from '../model/values.js';
import { ENGINE_NAMES } from '../views/words.js';
import { JAGEX_PRESETS } from './jagex.js';
import { OPL2_PRESETS } from './opl2.js';
import { SONANT_PRESETS } from './sonant.js';
import { SYNTHDEF_PRESETS } from './synthdef.js';

/** @import { Instrument } from '../../js/song/score.js' */

/** By name, in normal form. */
export const PRESETS = new Map(
  Object.entries({ ...SONANT_PRESETS, ...OPL2_PRESETS, ...JAGEX_PRESETS, ...SYNTHDEF_PRESETS }).map(
    ([name, instrument]) => [name, checkInstrument(instrument, name, [])],
  ),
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

export function newSong() {
  const { 'Soft lead': lead, 'Round bass': bass, Kick, Snare, 'Hi-hat': hat } = SONANT_PRESETS;
  return fromArray([
    rowLenOf(120),
    [lead, bass, Kick, Snare, hat].map((instrument) => [instrument, [], []]),
  ]);
}
