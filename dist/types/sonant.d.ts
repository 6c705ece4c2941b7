/// <reference path="platform.d.ts" />
/**
 * Checks a song array, an instrument array, or a piece of either.
 * @param {Source} source
 * @returns {Promise<SongPiece | InstrumentPiece>}
 */
export function load(source: Source): Promise<SongPiece | InstrumentPiece>;
export { KilotoneError } from "./base/error.js";
export function stream(source: Source, options?: Options): Promise<Reader>;
export function render(source: Source, options?: Options): Promise<import("./core/reader.js").Audio>;
export function createPlayer(context: BaseAudioContext, options?: import("./player/player.js").PlayerOptions): Promise<import("./player/player.js").Player<{
    release(): void;
}>>;
export function renderBuffer(context: BaseAudioContext, source: Source, options?: Options): Promise<AudioBuffer>;
export type Settled = readonly unknown[] | SongPiece | InstrumentPiece;
export type Source = Settled | PromiseLike<Settled>;
export type ErrorCode = import("./base/error.js").ErrorCode;
export type Options = import("./core/options.js").Options;
export type Player = Awaited<ReturnType<typeof createPlayer>>;
export type PlayerEvents = import("./player/events.js").PlayerEvents;
export type PlayerOptions = import("./player/player.js").PlayerOptions;
export type PlayOptions = import("./player/cue.js").PlayOptions;
import type { SongPiece } from './song/piece.js';
import type { InstrumentPiece } from './song/piece.js';
import { Reader } from './core/reader.js';
