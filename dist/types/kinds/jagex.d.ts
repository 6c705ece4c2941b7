/** The .synth file of a lone instrument. @param {import('./kind.js').InstrumentPiece} piece */
export function instrumentToSynth(piece: import("./kind.js").InstrumentPiece): Uint8Array<ArrayBufferLike>;
/** @type {Kind<FilePiece>} */
export const jagexKind: Kind<FilePiece>;
/** @type {import('../song/instruments.js').InstrumentEngine} */
export const jagexEngine: import("../song/instruments.js").InstrumentEngine;
import type { FilePiece } from './kind.js';
import type { Kind } from './kind.js';
