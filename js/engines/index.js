// The registry: the one file outside an engine's folder that names it.

import * as extras from '../song/extras.js';
import * as features from '../song/features.js';
import * as instruments from '../song/instruments.js';
import * as images from '../song/second-image.js';
import * as songs from '../song/song.js';
import { jagex } from './jagex/index.js';
import { jagexGenerator } from './jagex/pack/index.js';
import { opl2 } from './opl2/index.js';
import { opl2Generator } from './opl2/pack/index.js';
import { retro } from './retro/index.js';
import { retroGenerator } from './retro/pack/index.js';
import { sonant } from './sonant/index.js';
import { sonantGenerator } from './sonant/pack/generator.js';
import { sonantPacker } from './sonant/pack/index.js';
import { soundbox } from './soundbox/index.js';
import { soundboxGenerator } from './soundbox/pack/index.js';
import { synthdef } from './synthdef/index.js';
import { synthdefGenerator } from './synthdef/pack/index.js';
import { zzfx } from './zzfx/index.js';
import { zzfxGenerator } from './zzfx/pack/index.js';

export { generalMidiVoices } from './opl2/banks/index.js';

/** @import { Instrument, Song, TrackExtras } from '../song/score.js' */

/**
 * In the order in which they are asked whether a file is theirs.
 * @type {import('./engine.js').Engine[]}
 */
export const ENGINES = [sonant, soundbox, opl2, retro, synthdef, jagex, zzfx];

/**
 * A list of its own, so that a bundle without `pack` holds none of them.
 * @type {import('./engine.js').Packer[]}
 */
export const PACKERS = [sonantPacker];

/**
 * What writes the JS target's code for each engine. Like PACKERS, it is apart from the engines.
 * @type {import('./generator.js').Generator[]}
 */
export const GENERATORS = [
  sonantGenerator,
  opl2Generator,
  retroGenerator,
  jagexGenerator,
  zzfxGenerator,
  soundboxGenerator,
  synthdefGenerator,
];

// The functions of song/, handed the engines.

/** @type {(value: unknown[], warnings: string[]) => Song} */
export const checkSong = (value, warnings) => songs.checkSong(ENGINES, value, warnings);

/** @type {(value: unknown, place: string, warnings: string[]) => TrackExtras} */
export const checkTrackExtras = (value, place, warnings) =>
  extras.checkTrackExtras(ENGINES, value, place, warnings);

/** @type {(value: unknown, place: string, warnings: string[]) => Instrument} */
export const checkInstrument = (value, place, warnings) =>
  instruments.checkInstrument(ENGINES, value, place, warnings);

/** @param {Song} song */
export const inOldestForm = (song) => features.inOldestForm(ENGINES, song);

/** @type {(song: Song, options: import('../core/options.js').Options) => import('../core/core.js').Job} */
export const scoreJob = (song, options) => images.scoreJob(ENGINES, song, options);

/** @type {(sound: Parameters<typeof images.soundJob>[1], options: import('../core/options.js').Options) => import('../core/core.js').Job} */
export const soundJob = (sound, options) => images.soundJob(ENGINES, sound, options);

/** @param {Instrument} instrument */
export const versionOfInstrument = (instrument) =>
  instruments.versionOfInstrument(ENGINES, instrument);

/** @param {Instrument} instrument */
export const noteFramesOf = (instrument) =>
  instruments.instrumentType(ENGINES, instrument).noteFrames;
