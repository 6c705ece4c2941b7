// The kinds of piece, in the order in which they are asked whether an input is theirs.

import { instrumentKind } from './instrument.js';
import { jagexKind } from './jagex.js';
import { opl2Kind } from './opl2.js';
import { retroKind } from './retro.js';
import { songKind } from './song.js';
import { synthdefKind } from './synthdef.js';

/** @type {import('./kind.js').Kind[]} */
export const KINDS = [songKind, opl2Kind, retroKind, synthdefKind, jagexKind, instrumentKind];

/** @param {import('./kind.js').Piece} piece */
export const kindOf = (piece) =>
  /** @type {import('./kind.js').Kind} */ (KINDS.find(({ name }) => name === piece.kind));
