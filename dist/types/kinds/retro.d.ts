/** @type {Kind<FilePiece>} */
export const retroKind: Kind<FilePiece>;
import type { FilePiece } from './kind.js';
import type { Kind } from './kind.js';
