/**
 * The writers of a kind that the core turns into register writes. What a format cannot hold is
 * added to the piece's warnings.
 * @param {(piece: FilePiece) => Job} jobOf
 * @returns {Kind<FilePiece>['writers']}
 */
export function logWriters(jobOf: (piece: FilePiece) => Job): Kind<FilePiece>["writers"];
/** @type {Kind<FilePiece>} */
export const opl2Kind: Kind<FilePiece>;
/** @type {import('../song/instruments.js').InstrumentEngine} */
export const opl2Engine: import("../song/instruments.js").InstrumentEngine;
import type { FilePiece } from './kind.js';
import type { Job } from '../core/core.js';
import type { Kind } from './kind.js';
