// AdLib's banks: a list of names in their alphabetical order, each with the number of its record.

import { BankFile, drumOfVoice, isCarrierDrum, MIDI_KEYS, slotsOf, unlessBlank } from './patch.js';

/** @import { Bank, Patch } from './patch.js' */

const [NAME_COUNT, NAMES, RECORDS, HEADER_BYTES] = [10, 12, 16, 20];
const [IS_USED, NAME, NAME_BYTES, LISTING_BYTES] = [2, 3, 9, 12];
// A record: whether it is a drum and which, two operators with a byte to a parameter, and their waves.
const [OPERATORS, OPERATOR_BYTES, WAVES, RECORD_BYTES] = [2, 13, 28, 30];
const [FEEDBACK, CONNECTION] = [2, 12];

// Beside a drum of one operator a record holds rubbish. This one is silent, and at the note's pitch.
const IDLE_OPERATOR = [0x01, 0x3f, 0, 0x0f, 0];

/** @type {(values: Uint8Array, wave: number) => number[]} */
function readOperator(values, wave) {
  const [keyScale, multiple, , attack, sustain, holds, decay, release, level, ...rest] = values;
  const [tremolo, vibrato, scalesRates] = rest;
  const switches = [tremolo, vibrato, holds, scalesRates].reduce(
    (all, on) => 2 * all + (on & 1),
    0,
  );
  /** @type {(high: number, low: number) => number} */
  const nibbles = (high, low) => ((high & 15) << 4) | (low & 15);
  return [
    nibbles(switches, multiple),
    ((keyScale & 3) << 6) | (level & 63),
    nibbles(attack, decay),
    nibbles(sustain, release),
    wave & 7,
  ];
}

/** @type {(record: Uint8Array, name: string, isHmi: boolean) => Patch} */
function readRecord(record, name, isHmi) {
  const drum = record[0] ? drumOfVoice(record[1]) : undefined;
  const operators = [0, 1].map((role) =>
    readOperator(record.subarray(OPERATORS + role * OPERATOR_BYTES), record[WAVES + role]),
  );
  if (drum && drum !== 'bass') operators[1] = IDLE_OPERATOR;
  if (isCarrierDrum(drum)) operators.reverse();
  const stored = record[OPERATORS + CONNECTION];
  const isAdditive = isHmi ? stored & 1 : Number(!stored);
  const connection = ((record[OPERATORS + FEEDBACK] & 7) << 1) | isAdditive;
  return { name, drum, layers: [{ connection, operators, semitones: 0 }] };
}

/** @type {(bytes: Uint8Array) => Bank} */
export function readBnk(bytes) {
  const file = new BankFile(bytes, 'BNK');
  const header = file.view(0, HEADER_BYTES);
  // Human Machine Interfaces' banks have no version, and do not mark the names that are used.
  const isHmi = !header.getUint16(0);
  const [names, records] = [NAMES, RECORDS].map((field) => header.getUint32(field, true));
  const listed = slotsOf(header.getUint16(NAME_COUNT, true), (i) => names + i * LISTING_BYTES)
    // A list with room to grow may be counted in full and not be there in full.
    .filter((start) => start < records || records <= names)
    .filter((start) => isHmi || file.bytes(start, LISTING_BYTES)[IS_USED])
    .map((start) => {
      const number = file.view(start, 2).getUint16(0, true);
      const record = file.bytes(records + number * RECORD_BYTES, RECORD_BYTES);
      const name = file.name(start + NAME, NAME_BYTES);
      return { number, patch: unlessBlank(readRecord(record, name, isHmi)) };
    });
  const slots = listed.map(({ patch }) => patch);
  // Only a bank that was made for MIDI has a record for each program.
  if (listed.length !== MIDI_KEYS) return { slots };
  const programs = slotsOf(MIDI_KEYS, (i) => listed.find(({ number }) => number === i)?.patch);
  return { slots, programs };
}
