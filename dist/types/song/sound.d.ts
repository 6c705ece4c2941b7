/** The normal form: the bare instrument, if the rest is as usual. @param {WrappedSound} sound */
export function wrapSound({ instrument, note, rowLen, volume, }: WrappedSound): number[] | {
    [field: string]: any;
    engine: string;
} | {
    volume?: number | undefined;
    rowLen?: number | undefined;
    note?: number | undefined;
    instrument: Instrument;
};
/**
 * @param {unknown} value
 * @param {string} place
 * @param {CheckInstrument} checkInstrument
 * @param {'rowLen' | 'volume'} field what it may have beside its note
 * @returns {Sound}
 */
export function checkSound(value: unknown, place: string, checkInstrument: CheckInstrument, field: "rowLen" | "volume"): Sound;
/** With every field. @type {(sound: Sound) => Required<WrappedSound>} */
export const unwrapSound: (sound: Sound) => Required<WrappedSound>;
export type CheckInstrument = (instrument: unknown, place: string) => Instrument;
import type { WrappedSound } from './score.js';
import type { Instrument } from './score.js';
import type { Sound } from './score.js';
