/** @type {Form} */
export const instrumentForm: Form;
export function checkLoneInstrument({ instrument, note, rowLen }: {
    instrument: unknown;
    note?: unknown;
    rowLen?: unknown;
}, warnings: string[]): InstrumentPiece;
/** @type {Kind<InstrumentPiece>} */
export const instrumentKind: Kind<InstrumentPiece>;
import type { Form } from '../engines/engine.js';
import type { InstrumentPiece } from '../song/piece.js';
import type { Kind } from '../engines/engine.js';
