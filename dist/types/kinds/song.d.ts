/** @type {Kind<SongPiece>} */
export const songKind: Kind<SongPiece>;
import type { SongPiece } from './kind.js';
import type { Kind } from './kind.js';
