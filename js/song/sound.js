// A sound is an instrument with the note that it plays: alone, in a kit, or among a song's effects.

import { checkInteger, checkNumber, checkRecord, isRecord } from '../base/check.js';
import { checkRowLen, DEFAULT_NOTE, DEFAULT_ROW_LEN } from './score.js';

/**
 * @import { Instrument, Sound, WrappedSound } from './score.js'
 * @typedef {(instrument: unknown, place: string) => Instrument} CheckInstrument
 */

/** @type {(value: unknown) => value is Record<string, unknown>} */
const isWrapped = (value) => isRecord(value) && 'instrument' in value;

/** With every field. @type {(sound: Sound) => Required<WrappedSound>} */
export const unwrapSound = (sound) => ({
  note: DEFAULT_NOTE,
  rowLen: DEFAULT_ROW_LEN,
  volume: 1,
  .../** @type {WrappedSound} */ (isWrapped(sound) ? sound : { instrument: sound }),
});

/** The normal form: the bare instrument, if the rest is as usual. @param {WrappedSound} sound */
export function wrapSound({
  instrument,
  note = DEFAULT_NOTE,
  rowLen = DEFAULT_ROW_LEN,
  volume = 1,
}) {
  const fields = {
    ...(note !== DEFAULT_NOTE && { note }),
    ...(rowLen !== DEFAULT_ROW_LEN && { rowLen }),
    ...(volume !== 1 && { volume }),
  };
  return Object.keys(fields).length ? { instrument, ...fields } : instrument;
}

/**
 * @param {unknown} value
 * @param {string} place
 * @param {CheckInstrument} checkInstrument
 * @param {'rowLen' | 'volume'} field what it may have beside its note
 * @returns {Sound}
 */
export function checkSound(value, place, checkInstrument, field) {
  if (!isWrapped(value)) return checkInstrument(value, place);
  const { instrument, note, rowLen, volume } = checkRecord(value, place, [
    'instrument',
    'note',
    field,
  ]);
  return wrapSound({
    instrument: checkInstrument(instrument, place),
    note: checkInteger(note ?? DEFAULT_NOTE, `${place}: note`, 1, 255),
    rowLen: checkRowLen(rowLen ?? DEFAULT_ROW_LEN, `${place}: rowLen`),
    volume: checkNumber(volume ?? 1, `${place}: volume`, 0, 1),
  });
}
