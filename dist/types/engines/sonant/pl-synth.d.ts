/** The array that its links hold. @param {Piece} piece */
export function toPlSynthText(piece: Piece): string;
/** @param {Piece} piece */
export function toPlSynthC(piece: Piece): string;
import type { Piece } from '../engine.js';
