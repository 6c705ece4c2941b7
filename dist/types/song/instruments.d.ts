/**
 * @param {unknown} instrument
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Instrument}
 */
export function checkInstrument(instrument: unknown, place: string, warnings: string[]): Instrument;
/** @param {Instrument} instrument */
export function encodeInstrument(instrument: Instrument): import("./image.js").Sound;
export function noteFramesOf(instrument: Instrument): ((values: number[]) => number) | ((instrument: any, note: number) => number) | undefined;
export function engineName(instrument: Instrument): string;
export type InstrumentEngine = {
    /**
     * the instrument's `engine`
     */
    name: string;
    /**
     * how long a note lasts; left out
     * if it sounds until it is released
     */
    noteFrames?: ((instrument: any, note: number) => number) | undefined;
    /**
     *   returns a copy in its one normal form, which is plain JSON, or throws
     */
    check: (instrument: Record<string, unknown>, place: string, warnings: string[]) => Instrument;
    /**
     * for a checked instrument
     */
    encode: (instrument: any) => import("./image.js").Sound;
};
import type { Instrument } from './score.js';
