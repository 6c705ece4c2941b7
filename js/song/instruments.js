// Instruments of every engine. A Sonant one is a list; any other is an object that names its engine.

import { isRecord, wrongValue } from '../base/check.js';
import { isKit, kitType } from './kit.js';

/**
 * @import { Instrument } from './score.js'
 *
 * @typedef {object} InstrumentType
 * @property {(instrument: any, place: string, warnings: string[]) => Instrument} check returns a
 *   copy in its one normal form, which is plain JSON, or throws
 * @property {(instrument: any, names?: string[]) => import('./image.js').Encoded} encode for a checked instrument, and the names of the values that its track's commands set
 * @property {(instrument: any, note: number) => number} [noteFrames] how long a note lasts; left out
 *   if it sounds until it is released
 * @property {Change} [change] what the core gets for a command that sets one of its values, or throws. The number has 16 bits;
 *   by default it is the name's place among those that `encode` is given
 * @property {(instrument: any) => number} [versionOf] of the oldest song that can hold it: 1 by default
 * @property {(instrument: any, note: number) => import('../core/core.js').Job} [loneJob] if the
 *   engine plays a lone note itself, and not as a song of one note
 * @property {boolean} [isTried] whether the core plays it on trial while a song opens, which is slow
 * @property {boolean} [isEffect] whether it can also be a track's effect
 *
 * @typedef {(instrument: any, name: string, value: unknown, place: string) => { number?: number, value: number }} Change
 *
 * @typedef {{ name: string, label: string, instrument?: InstrumentType }[]} Engines what this
 *   folder is handed of the registry
 */

/** @param {Instrument} instrument */
export const engineName = (instrument) => (isRecord(instrument) ? instrument.engine : 'sonant');

/**
 * @param {Engines} engines
 * @param {Instrument} instrument a checked one
 * @returns {InstrumentType}
 */
export function instrumentType(engines, instrument) {
  if (isKit(instrument))
    return kitType(instrumentType.bind(null, engines), checkInstrument.bind(null, engines));
  return /** @type {InstrumentType} */ (
    engines.find(({ name }) => name === engineName(instrument))?.instrument
  );
}

/** @type {(engines: Engines, instrument: Instrument) => number} */
export const versionOfInstrument = (engines, instrument) =>
  instrumentType(engines, instrument).versionOf?.(instrument) ?? 1;

/**
 * @param {Engines} engines
 * @param {any} instrument
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Instrument}
 */
export function checkInstrument(engines, instrument, place, warnings) {
  const type = instrumentType(engines, instrument);
  if (type) return type.check(instrument, place, warnings);
  const names = engines.flatMap(({ name, instrument }) => (instrument ? name : []));
  throw wrongValue(instrument.engine, `${place}: the engine`, `one of ${names.join(', ')}, kit`);
}

/**
 * @param {Engines} engines
 * @param {unknown} effect
 * @param {string} place
 * @param {string[]} warnings
 */
export function checkEffect(engines, effect, place, warnings) {
  const able = engines.filter(({ instrument }) => instrument?.isEffect);
  if (!isRecord(effect) || !able.some(({ name }) => name === effect.engine))
    throw wrongValue(effect, place, able.map(({ label }) => `a ${label}`).join(' or '));
  return /** @type {Exclude<Instrument, number[]>} */ (
    checkInstrument(able, effect, place, warnings)
  );
}
