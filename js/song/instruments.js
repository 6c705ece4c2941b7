// Instruments of every engine. A Sonant one is a list; any other is an object that names its engine.

import { isRecord, wrongValue } from '../base/check.js';

/**
 * @import { Instrument } from './score.js'
 *
 * @typedef {object} InstrumentType
 * @property {(instrument: any, place: string, warnings: string[]) => Instrument} check returns a
 *   copy in its one normal form, which is plain JSON, or throws
 * @property {(instrument: any) => import('./image.js').Sound} encode for a checked instrument
 * @property {(instrument: any, note: number) => number} [noteFrames] how long a note lasts; left out
 *   if it sounds until it is released
 * @property {boolean} [isEffect] whether it can also be a track's effect
 *
 * @typedef {{ name: string, label: string, instrument?: InstrumentType }[]} Engines what this
 *   folder is handed of the registry
 */

/** @param {Instrument} instrument */
export const engineName = (instrument) => (isRecord(instrument) ? instrument.engine : 'sonant');

/**
 * @param {Engines} engines
 * @param {Instrument} instrument a checked one
 */
export const instrumentType = (engines, instrument) =>
  /** @type {InstrumentType} */ (
    engines.find(({ name }) => name === engineName(instrument))?.instrument
  );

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
  throw wrongValue(instrument.engine, `${place}: the engine`, `one of ${names.join(', ')}`);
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
