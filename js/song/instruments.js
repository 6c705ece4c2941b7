// Instruments of every engine. A Sonant one is a list; any other is an object that names its engine.

import { isRecord, wrongValue } from '../check.js';
import { INSTRUMENT_ENGINES } from '../kinds/engines.js';
import { checkSonant, encodeSonant, sonantNoteFrames } from './sonant.js';

/**
 * @import { Instrument } from './score.js'
 *
 * @typedef {object} InstrumentEngine
 * @property {string} name the instrument's `engine`
 * @property {(instrument: any, note: number) => number} [noteFrames] how long a note lasts; left out
 *   if it sounds until it is released
 * @property {(instrument: Record<string, unknown>, place: string, warnings: string[]) => Instrument} check
 *   returns a copy in its one normal form, which is plain JSON, or throws
 * @property {(instrument: any) => import('./image.js').Sound} encode for a checked instrument
 */

/** @param {{ engine?: unknown }} instrument */
const engineOf = ({ engine }) => INSTRUMENT_ENGINES.find(({ name }) => name === engine);

/**
 * @param {unknown} instrument
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Instrument}
 */
export function checkInstrument(instrument, place, warnings) {
  if (!isRecord(instrument)) return checkSonant(instrument, place, warnings);
  const engine = engineOf(instrument);
  if (engine) return engine.check(instrument, place, warnings);
  const names = INSTRUMENT_ENGINES.map(({ name }) => name).join(', ');
  throw wrongValue(instrument.engine, `${place}: the engine`, `one of ${names}`);
}

/** @param {Instrument} instrument */
export function encodeInstrument(instrument) {
  if (Array.isArray(instrument)) return encodeSonant(instrument);
  return /** @type {InstrumentEngine} */ (engineOf(instrument)).encode(instrument);
}

/** @param {Instrument} instrument */
export const noteFramesOf = (instrument) =>
  Array.isArray(instrument) ? sonantNoteFrames : engineOf(instrument)?.noteFrames;

/** @param {Instrument} instrument */
export const engineName = (instrument) =>
  Array.isArray(instrument) ? 'sonant' : instrument.engine;
