/** @import { InstrumentPiece, Piece, SongPiece } from '../../kinds/kind.js' */
/**
 * Why this target cannot hold the piece, if it cannot.
 * @param {Piece} piece
 * @returns {string | undefined}
 */
export function jsObstacle(piece: Piece): string | undefined;
export function generateJs(pieces: Piece[]): string;
import type { Piece } from '../../kinds/kind.js';
