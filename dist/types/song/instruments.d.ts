/**
 * @param {Engines} engines
 * @param {Instrument} instrument a checked one
 * @returns {InstrumentType}
 */
export function instrumentType(engines: Engines, instrument: Instrument): InstrumentType;
/**
 * @param {Engines} engines
 * @param {any} instrument
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Instrument}
 */
export function checkInstrument(engines: Engines, instrument: any, place: string, warnings: string[]): Instrument;
/**
 * @param {Engines} engines
 * @param {unknown} effect
 * @param {string} place
 * @param {string[]} warnings
 */
export function checkEffect(engines: Engines, effect: unknown, place: string, warnings: string[]): Exclude<Instrument, number[]>;
export function engineName(instrument: Instrument): string;
/** @type {(engines: Engines, instrument: Instrument) => number} */
export const versionOfInstrument: (engines: Engines, instrument: Instrument) => number;
export type InstrumentType = {
    /**
     * returns a
     * copy in its one normal form, which is plain JSON, or throws
     */
    check: (instrument: any, place: string, warnings: string[]) => Instrument;
    /**
     * for a checked instrument, and the names of the values that its track's commands set
     */
    encode: (instrument: any, names?: string[]) => import("./image.js").Encoded;
    /**
     * how long a note lasts; left out
     * if it sounds until it is released
     */
    noteFrames?: ((instrument: any, note: number) => number) | undefined;
    /**
     * what the core gets for a command that sets one of its values, or throws. The number has 16 bits;
     * by default it is the name's place among those that `encode` is given
     */
    change?: Change | undefined;
    /**
     * of the oldest song that can hold it: 1 by default
     */
    versionOf?: ((instrument: any) => number) | undefined;
    /**
     * if the
     * engine plays a lone note itself, and not as a song of one note
     */
    loneJob?: ((instrument: any, note: number) => import("../core/core.js").Job) | undefined;
    /**
     * whether the core plays it on trial while a song opens, which is slow
     */
    isTried?: boolean | undefined;
    /**
     * whether it can also be a track's effect
     */
    isEffect?: boolean | undefined;
};
export type Change = (instrument: any, name: string, value: unknown, place: string) => {
    number?: number;
    value: number;
};
/**
 * what this
 * folder is handed of the registry
 */
export type Engines = {
    name: string;
    label: string;
    instrument?: InstrumentType;
}[];
import type { Instrument } from './score.js';
