export function readSbi(bytes: Uint8Array): Patch;
export function readIbk(bytes: Uint8Array): Bank;
export function writeSbi(piece: InstrumentPiece): Uint8Array;
import type { Patch } from './patch.js';
import type { Bank } from './patch.js';
import type { InstrumentPiece } from '../../../song/piece.js';
