export { generalMidiVoices } from "./opl2/banks/index.js";
/** @import { Instrument, Song, TrackExtras } from '../song/score.js' */
/**
 * In the order in which they are asked whether a file is theirs.
 * @type {import('./engine.js').Engine[]}
 */
export const ENGINES: import("./engine.js").Engine[];
/**
 * A list of its own, so that a bundle without `pack` holds none of them.
 * @type {import('./engine.js').Packer[]}
 */
export const PACKERS: import("./engine.js").Packer[];
/**
 * What writes the JS target's code for each engine. Like PACKERS, it is apart from the engines.
 * @type {import('./generator.js').Generator[]}
 */
export const GENERATORS: import("./generator.js").Generator[];
/** @type {(value: unknown[], warnings: string[]) => Song} */
export const checkSong: (value: unknown[], warnings: string[]) => Song;
/** @type {(value: unknown, place: string, warnings: string[]) => TrackExtras} */
export const checkTrackExtras: (value: unknown, place: string, warnings: string[]) => TrackExtras;
/** @type {(value: unknown, place: string, warnings: string[]) => Instrument} */
export const checkInstrument: (value: unknown, place: string, warnings: string[]) => Instrument;
export function inOldestForm(song: Song): Song;
/** @type {(song: Song, options: import('../core/options.js').Options) => import('../core/core.js').Job} */
export const scoreJob: (song: Song, options: import("../core/options.js").Options) => import("../core/core.js").Job;
/** @type {(sound: Parameters<typeof images.soundJob>[1], options: import('../core/options.js').Options) => import('../core/core.js').Job} */
export const soundJob: (sound: Parameters<typeof images.soundJob>[1], options: import("../core/options.js").Options) => import("../core/core.js").Job;
export function versionOfInstrument(instrument: Instrument): number;
export function noteFramesOf(instrument: Instrument): ((instrument: any, note: number) => number) | undefined;
import type { Song } from '../song/score.js';
import type { TrackExtras } from '../song/score.js';
import type { Instrument } from '../song/score.js';
import * as images from '../song/second-image.js';
