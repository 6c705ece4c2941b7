/** @param {Piece} piece a loaded one */
export function packPiece(piece: Piece): Promise<string>;
/**
 * @param {string} fragment
 * @returns {Promise<unknown>} a piece that is yet to be checked, or the text of one; nothing if the
 *   link is cut short or damaged
 */
export function unpackPiece(fragment: string): Promise<unknown>;
import type { Piece } from '../engines/engine.js';
