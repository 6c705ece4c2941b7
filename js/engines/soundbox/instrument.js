// A SoundBox instrument: `{engine: 'soundbox'}` and its values by name.

import { checkInteger, checkRecord, wrongValue } from '../../base/check.js';
import { KIND_SOUNDBOX } from '../../core/abi.js';
import { VALUES } from './values.js';

/** @typedef {{ engine: 'soundbox', [name: string]: any }} Patch */

/**
 * What SoundBox's own data leaves out is 0, whatever our default is.
 * @param {Record<string, unknown>} values
 * @returns {Patch}
 */
export const patchOf = (values) => ({
  engine: 'soundbox',
  ...Object.fromEntries(VALUES.map(({ name }) => [name, values[name] ?? 0])),
});

/** SoundBox's list. @param {Patch} patch @returns {number[]} */
export const listOf = (patch) => VALUES.map(({ name }) => patch[name]);

/** Without the echo. @param {Patch} patch */
export const noteFrames = ({ attack, sustain, release }) =>
  4 * (attack ** 2 + sustain ** 2 + release ** 2);

/** @type {import('../../song/instruments.js').InstrumentType} */
export const instrument = {
  check(given, place) {
    checkRecord(given, place, ['engine', ...VALUES.map(({ name }) => name)]);
    const values = VALUES.map(({ name, most, fallback }) => [
      name,
      checkInteger(given[name] ?? fallback, `${place}: ${name}`, 0, most),
    ]);
    return patchOf(Object.fromEntries(values));
  },

  change(_, name, value, place) {
    const number = VALUES.findIndex((one) => one.name === name);
    if (number < 0) throw wrongValue(name, place, 'the name of a SoundBox value, such as "cutoff"');
    return { number, value: checkInteger(value, `${place}: ${name}`, 0, VALUES[number].most) };
  },

  encode: (patch) => ({ kind: KIND_SOUNDBOX, data: Uint8Array.from(listOf(patch)) }),
  noteFrames,
  versionOf: () => 2,
};
