// A ZzFX effect as an instrument: its values by name, without those that are at their defaults.

import { checkInteger, checkNumber, checkRecord, wrongValue } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { MAX_NOTE_FRAMES } from '../../base/limits.js';
import { KIND_ZZFX } from '../../core/abi.js';
import { DEFAULT_NOTE, SONG_RATE } from '../../song/score.js';
import { VALUES } from './values.js';

/**
 * @typedef {{ engine: string, root?: number, zzfxm?: true, [value: string]: any }} Zzfx `root` is the
 *   note that has the `frequency`, and `zzfxm` selects ZzFXM's generator and voices
 */

const NAMES = VALUES.map(({ name }) => name);
const LARGEST = 1e9;

/** A list's values by name. @param {unknown[]} list */
export const byName = (list) => Object.fromEntries(NAMES.map((name, i) => [name, list[i]]));

/**
 * All 21 values, with the frequency of a note if one is given.
 * @param {Zzfx} instrument
 * @param {number} [note]
 * @returns {Record<string, number>}
 */
export function valuesOf(instrument, note) {
  const values = byName(VALUES.map(({ name, usual }) => instrument[name] ?? usual));
  const semitones = note === undefined ? 0 : note - rootOf(instrument);
  return { ...values, frequency: Number(values.frequency) * 2 ** (semitones / 12) };
}

/** @param {Zzfx} instrument */
export const rootOf = ({ root = DEFAULT_NOTE }) => root;

/** The frames that any of its notes lasts. The order of the sum decides the last. @param {Zzfx} instrument */
export function zzfxFrames(instrument) {
  const { attack, decay, sustain, release, delay } = valuesOf(instrument);
  const first = instrument.zzfxm ? 99 + attack * SONG_RATE : attack * SONG_RATE || 9;
  const frames = [decay, sustain, release, delay].reduce((sum, s) => sum + s * SONG_RATE, first);
  return Math.max(Math.trunc(frames), 0);
}

/** @type {(value: unknown, name: string, place: string) => number} */
const checkValue = (value, name, place) =>
  checkNumber(value, `${place}: ${name}`, -LARGEST, LARGEST);

/**
 * `values` may stand for the named ones: a list, as zzfx() takes it.
 * @param {unknown} given
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Zzfx}
 */
export function checkZzfx(given, place, warnings) {
  const fields = checkRecord(given, place, ['engine', 'values', ...NAMES, 'root', 'zzfxm']);
  const { values = [], root = DEFAULT_NOTE, zzfxm = false } = fields;
  if (!Array.isArray(values)) throw wrongValue(values, `${place}: values`, 'a list');
  if (typeof zzfxm !== 'boolean') throw wrongValue(zzfxm, `${place}: zzfxm`, 'true or false');
  if (values.slice(NAMES.length).some(Boolean))
    warnings.push(`${place}: ZzFX has ${NAMES.length} values, so those after them are left out`);

  /** @type {Zzfx} */
  const instrument = { engine: 'zzfx' };
  VALUES.forEach(({ name, usual }, i) => {
    const value = checkValue(fields[name] ?? values[i] ?? usual, name, place);
    if (value !== usual) instrument[name] = value;
  });
  if (root !== DEFAULT_NOTE) instrument.root = checkInteger(root, `${place}: root`, 1, 255);
  if (zzfxm) instrument.zzfxm = true;
  if (zzfxFrames(instrument) > MAX_NOTE_FRAMES) {
    const parts = 'attack, decay, sustain, release and delay';
    throw new KilotoneError('limit', `${place}: ${parts} last longer than the limit of 60 seconds`);
  }
  return instrument;
}

/** @type {(instrument: Zzfx, note?: number) => import('../../song/image.js').Encoded} */
function encode(instrument, note) {
  const values = Object.values(valuesOf(instrument, note));
  const numbers = new Float64Array([...values, rootOf(instrument), instrument.zzfxm ? 1 : 0]);
  return { kind: KIND_ZZFX, data: new Uint8Array(numbers.buffer) };
}

/** @type {import('../../song/instruments.js').InstrumentType} */
export const zzfxInstrument = {
  check: checkZzfx,
  encode: (instrument) => encode(instrument),
  noteFrames: zzfxFrames,
  versionOf: () => 2,

  change(_, name, value, place) {
    if (!NAMES.includes(name))
      throw wrongValue(name, `${place}: the value's name`, `one of ${NAMES.join(', ')}`);
    return { number: NAMES.indexOf(name), value: checkValue(value, name, place) };
  },

  loneJob: (instrument, note) => ({
    ...encode(instrument, note),
    settings: [],
    randomness: Math.min(Math.abs(valuesOf(instrument).randomness), 1),
  }),
};
