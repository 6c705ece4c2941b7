/** The part after '#'. @param {Piece} piece */
export function toPlSynthFragment(piece: Piece): Promise<string>;
/** @param {Piece} piece */
export function toPlSynthC(piece: Piece): string;
/**
 * @import { Piece } from '../kinds/kind.js'
 * @import { Song } from './score.js'
 */
export const PL_SYNTH_URL: "https://phoboslab.org/synth/";
import type { Piece } from '../kinds/kind.js';
