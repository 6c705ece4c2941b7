/** @import { Kind, Piece } from '../engines/engine.js' */
/** @type {Kind[]} */
export const KINDS: Kind[];
export function kindOf(piece: Piece): Kind;
export function instrumentIn(piece: Piece): Promise<import("../song/score.js").Instrument | undefined>;
import type { Kind } from '../engines/engine.js';
import type { Piece } from '../engines/engine.js';
