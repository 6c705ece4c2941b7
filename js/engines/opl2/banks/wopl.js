// The files of libADLMIDI and the OPL3 Bank Editor: one instrument (OPLI), or banks of 128 (WOPL).

import { KilotoneError } from '../../../base/error.js';
import { DEEP_TREMOLO, DEEP_VIBRATO, DRUMS } from '../voice.js';
import { BankFile, MIDI_KEYS, slotsOf, unlessBlank } from './patch.js';

/** @import { Bank, Patch } from './patch.js' */

const [VERSION, LATEST_VERSION] = [11, 3];
const [OPLI_IS_DRUM, OPLI_ENTRY] = [13, 14];
const [MELODIC_BANKS, DRUM_BANKS, DEPTHS, HEADER_BYTES] = [13, 15, 17, 19];
// From version 2, each bank has a name and then its MIDI number.
const [NAME_BYTES, BANK_RECORD_BYTES] = [32, 34];

// An entry. Where a field is for each voice, the second's follows.
const [OFFSETS, DETUNE, DRUM_KEY, FLAGS, CONNECTIONS, OPERATORS] = [32, 37, 38, 39, 40, 42];
const [OPERATOR_BYTES, ENTRY_BYTES, TIMED_ENTRY_BYTES] = [5, 62, 66];
const [HAS_FOUR_OPERATORS, HAS_TWO_VOICES, IS_BLANK, IS_FIXED] = [1, 2, 4, 0x40];
const DETUNES_A_SEMITONE = 64;

/** @type {(file: BankFile) => number} */
function readVersion(file) {
  const version = file.view(VERSION, 2).getUint16(0, true);
  if (version <= LATEST_VERSION) return version;
  const cause = `the version is ${version}, and only those up to ${LATEST_VERSION} are read`;
  throw new KilotoneError('unsupported', `byte ${VERSION}: ${cause}`);
}

/** @type {(file: BankFile, start: number, isDrum: boolean) => Patch} */
function readEntry(file, start, isDrum) {
  const entry = file.view(start, ENTRY_BYTES);
  const flags = entry.getUint8(FLAGS);
  const layers = slotsOf(flags & HAS_TWO_VOICES ? 2 : 1, (i) => ({
    connection: entry.getUint8(CONNECTIONS + i),
    // The carrier comes first.
    operators: [1, 0].map((place) =>
      file.bytes(start + OPERATORS + (2 * i + place) * OPERATOR_BYTES, OPERATOR_BYTES),
    ),
    semitones: entry.getInt16(OFFSETS + 2 * i) + (i * entry.getInt8(DETUNE)) / DETUNES_A_SEMITONE,
  }));
  return {
    name: file.name(start, NAME_BYTES),
    layers,
    drum: DRUMS[((flags >> 3) & 7) - 1],
    key: ((isDrum || flags & IS_FIXED) && entry.getUint8(DRUM_KEY)) || undefined,
    hasFourOperators: (flags & (HAS_FOUR_OPERATORS | HAS_TWO_VOICES)) === HAS_FOUR_OPERATORS,
  };
}

/** @type {(bytes: Uint8Array) => Patch} */
export function readOpli(bytes) {
  const file = new BankFile(bytes, 'OPLI');
  readVersion(file);
  return readEntry(file, OPLI_ENTRY, Boolean(bytes[OPLI_IS_DRUM]));
}

/** @type {(bytes: Uint8Array) => Bank} */
export function readWopl(bytes) {
  const file = new BankFile(bytes, 'WOPL');
  const version = readVersion(file);
  const header = file.view(0, HEADER_BYTES);
  const melodicBanks = header.getUint16(MELODIC_BANKS);
  const banks = melodicBanks + header.getUint16(DRUM_BANKS);
  const depths = (bytes[DEPTHS] & 1 && DEEP_TREMOLO) | (bytes[DEPTHS] & 2 && DEEP_VIBRATO);
  const entries = HEADER_BYTES + (version < 2 ? 0 : banks * BANK_RECORD_BYTES);
  const entryBytes = version < 3 ? ENTRY_BYTES : TIMED_ENTRY_BYTES;
  file.bytes(entries, banks * MIDI_KEYS * entryBytes);

  const slots = slotsOf(banks * MIDI_KEYS, (i) => {
    const start = entries + i * entryBytes;
    if (bytes[start + FLAGS] & IS_BLANK) return undefined;
    const isDrum = i >= melodicBanks * MIDI_KEYS;
    const patch = readEntry(file, start, isDrum);
    return unlessBlank({
      ...patch,
      depths,
      key: patch.key ?? (isDrum ? i % MIDI_KEYS : undefined),
    });
  });

  /** Of some banks, MIDI's bank 0 or else the first. @type {(from: number, to: number) => Bank['slots']} */
  const generalOf = (from, to) => {
    const isGeneral = (/** @type {number} */ bank) =>
      version < 2 ||
      !file.view(HEADER_BYTES + bank * BANK_RECORD_BYTES + NAME_BYTES, 2).getUint16(0);
    const bank = slotsOf(to - from, (i) => from + i).find(isGeneral) ?? from;
    return from < to ? slots.slice(bank * MIDI_KEYS, (bank + 1) * MIDI_KEYS) : [];
  };
  return { slots, programs: generalOf(0, melodicBanks), drums: generalOf(melodicBanks, banks) };
}
