/** @type {Kind<InstrumentPiece>} */
export const instrumentKind: Kind<InstrumentPiece>;
import type { InstrumentPiece } from './kind.js';
import type { Kind } from './kind.js';
