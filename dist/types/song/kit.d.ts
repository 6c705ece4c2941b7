/** @type {(instrument: unknown) => instrument is Kit} */
export const isKit: (instrument: unknown) => instrument is Kit;
export function kitType(typeOf: (instrument: Instrument) => InstrumentType, checkMember: InstrumentType["check"]): InstrumentType;
export type Kit = {
    engine: "kit";
    notes: Record<string, Sound>;
};
import type { Instrument } from './score.js';
import type { InstrumentType } from './instruments.js';
import type { Sound } from './score.js';
