/** @type {Kind<FilePiece>} */
export const synthdefKind: Kind<FilePiece>;
import type { FilePiece } from './kind.js';
import type { Kind } from './kind.js';
