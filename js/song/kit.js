// A kit: an instrument in which each note has an instrument of its own.

import { joinBytes } from '../base/bytes.js';
import { checkRecord, isRecord, wrongValue } from '../base/check.js';
import { checkSound, unwrapSound } from './sound.js';

/**
 * @import { InstrumentType } from './instruments.js'
 * @import { Instrument, Sound } from './score.js'
 *
 * @typedef {{ engine: 'kit', notes: Record<string, Sound> }} Kit
 */

/** KT_KIT in wasm/song/image.h, which also has the layout. */
const KIND_KIT = 255;

/** @type {(instrument: unknown) => instrument is Kit} */
export const isKit = (instrument) => isRecord(instrument) && instrument.engine === 'kit';

/**
 * @param {(instrument: Instrument) => InstrumentType} typeOf
 * @param {InstrumentType['check']} checkMember
 * @returns {InstrumentType}
 */
export const kitType = (typeOf, checkMember) => ({
  check(kit, place, warnings) {
    const { notes = {} } = checkRecord(kit, place, ['engine', 'notes']);
    if (!isRecord(notes)) throw wrongValue(notes, `${place}: notes`, 'an object of sounds by note');
    /** @type {import('./sound.js').CheckInstrument} */
    const check = (instrument, where) => {
      if (isKit(instrument)) throw wrongValue('kit', `${where}: the engine`, 'any other, in a kit');
      return checkMember(instrument, where, warnings);
    };
    const sounds = Object.entries(notes).map(([note, sound]) => {
      if (!/^[1-9]\d*$/.test(note) || Number(note) > 255)
        throw wrongValue(note, `${place}: a note of the kit`, 'a number from 1 to 255');
      return [note, checkSound(sound, `${place}, note ${note}`, check, 'volume')];
    });
    return { engine: 'kit', notes: Object.fromEntries(sounds) };
  },

  /** @param {Kit} kit */
  encode({ notes }) {
    const entries = Object.entries(notes).flatMap(([written, sound]) => {
      const { instrument, note, volume } = unwrapSound(sound);
      const { kind, data } = typeOf(instrument).encode(instrument);
      const numbers = Uint16Array.of(Number(written), note);
      return [Uint32Array.of(kind, data.length), numbers, Float32Array.of(volume), data];
    });
    return { kind: KIND_KIT, data: joinBytes(entries) };
  },

  versionOf: () => 2,
});
