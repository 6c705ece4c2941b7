export function recogniseLog(input: Input, options: LoadOptions): FilePiece | undefined;
export function guessLog(input: Input, options: LoadOptions): FilePiece | undefined;
/**
 * The writers of a kind that the core turns into register writes. What a format cannot hold is
 * added to the piece's warnings.
 * @param {(piece: FilePiece) => Job} jobOf
 * @returns {Kind<FilePiece>['writers']}
 */
export function logWriters(jobOf: (piece: FilePiece) => Job): Kind<FilePiece>["writers"];
export const LOG_EXTENSIONS: string[];
export const MAX_TICK_RATE: 44100;
/** The usual speeds of IMF files, each with a game that has it. @type {[number, string][]} */
export const GAME_TICK_RATES: [number, string][];
/** @type {import('../engine.js').Engine['salvage']} */
export const salvageLog: import("../engine.js").Engine["salvage"];
/** @type {Kind<FilePiece>} */
export const logKind: Kind<FilePiece>;
import type { Input } from '../engine.js';
import type { LoadOptions } from '../../core/options.js';
import type { FilePiece } from '../engine.js';
import type { Job } from '../../core/core.js';
import type { Kind } from '../engine.js';
