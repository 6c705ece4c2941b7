/**
 * Checks a song array, an instrument array, or a piece of either.
 * @param {Source} source
 * @returns {Promise<SongPiece | InstrumentPiece>}
 */
export function load(source: Source): Promise<SongPiece | InstrumentPiece>;
export { KilotoneError } from "./error.js";
export function stream(source: Source, options?: Options): Promise<Reader>;
export function render(source: Source, options?: Options): Promise<import("./reader.js").Audio>;
export function createPlayer(context: BaseAudioContext, options?: import("./player/player.js").PlayerOptions): Promise<import("./player/player.js").Player<{
    release(): void;
}>>;
export function renderBuffer(context: BaseAudioContext, source: Source, options?: Options): Promise<AudioBuffer>;
export type Source = readonly unknown[] | SongPiece | InstrumentPiece;
import type { SongPiece } from './kinds/kind.js';
import type { InstrumentPiece } from './kinds/kind.js';
import type { Options } from './options.js';
import { Reader } from './reader.js';
