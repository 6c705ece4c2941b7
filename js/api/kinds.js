// The kinds of piece: songs, lone instruments, and those that engines have of their own.

import { ENGINES } from '../engines/index.js';
import { instrumentKind } from './instrument.js';
import { songKind } from './song.js';

/** @import { Kind, Piece } from '../engines/engine.js' */

/** @type {Kind[]} */
export const KINDS = [songKind, instrumentKind, ...ENGINES.flatMap(({ kind }) => kind ?? [])];

/** @param {Piece} piece */
export const kindOf = (piece) =>
  /** @type {Kind} */ (KINDS.find(({ name }) => name === piece.kind));

/** The piece as a track's instrument, if it can be one. @param {Piece} piece */
export const instrumentIn = async (piece) => kindOf(piece).toInstrument?.(piece);
