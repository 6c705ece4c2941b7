// A Sonant instrument: 29 numbers.

import { checkInteger, checkList, checkNumber, checkRecord } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { MAX_NOTE_FRAMES } from '../../base/limits.js';
import { KIND_SONG } from '../../core/abi.js';

/** The values' names, in order, as the legacy JSON has them. */
export const SONANT_FIELDS = Object.entries({
  osc1: 'oct det detune xenv vol waveform',
  osc2: 'oct det detune xenv vol waveform',
  noise: 'fader',
  env: 'attack sustain release master',
  fx: 'filter freq resonance delay_time delay_amt pan_freq pan_amt',
  lfo: 'osc1_freq fx_freq freq amt waveform',
}).flatMap(([group, names]) => names.split(' ').map((name) => `${group}_${name}`));

const ATTACK = 13;
const ECHO_AMOUNT = 21;
export const LFO_ON_PITCH = 24;

/** For that flag: the LFO is added to the frequency, as in the players before pl_synth. */
export const ADDED_LFO = -1;

// Published instruments go past their sliders, so this is only to keep the arithmetic finite.
const LARGEST = 1e6;

/** The frames that a note lasts, without its echo. @param {number[]} values */
export const sonantNoteFrames = (values) =>
  values[ATTACK] + values[ATTACK + 1] + values[ATTACK + 2];

/** @type {(name: string, value: unknown, place: string) => number} */
function checkValue(name, value, place) {
  const where = `${place}: ${name}`;
  if (/waveform|filter/.test(name)) return checkInteger(value, where, 0, /fx/.test(name) ? 4 : 3);
  if (/attack|sustain|release/.test(name)) return checkInteger(value, where, 0, Infinity);
  if (name === 'lfo_osc1_freq' && value === ADDED_LFO) return value;
  const least = /oct|det/.test(name) ? -LARGEST : 0;
  return checkNumber(value, where, least, /delay_amt/.test(name) ? 255 : LARGEST);
}

/** @type {import('../../song/instruments.js').Change} */
export function changeSonant(_, name, value, place) {
  checkRecord({ [name]: value }, `${place}: the instrument`, SONANT_FIELDS);
  return { number: SONANT_FIELDS.indexOf(name), value: checkValue(name, value, place) };
}

/**
 * @param {unknown} instrument
 * @param {string} place
 * @param {string[]} warnings
 */
export function checkSonant(instrument, place, warnings) {
  const given = checkList(instrument, place, SONANT_FIELDS.length, 'instrument values');
  const values = SONANT_FIELDS.map((name, i) =>
    checkValue(
      name,
      given[i] === true ? 1 : given[i] || (Number.isNaN(given[i]) ? Number.NaN : 0),
      place,
    ),
  );
  if (sonantNoteFrames(values) > MAX_NOTE_FRAMES) {
    throw new KilotoneError(
      'limit',
      `${place}: attack, sustain and release last longer than the limit of 60 seconds`,
    );
  }
  if (values[ECHO_AMOUNT] === 255) {
    warnings.push(`${place}: with fx_delay_amt 255 the echo never fades, so it is cut off`);
  }
  return values;
}

/**
 * @param {number[]} values
 * @returns {import('../../song/image.js').Encoded}
 */
export const encodeSonant = (values) => ({
  kind: KIND_SONG,
  data: new Uint8Array(new Float64Array(values).buffer),
});
