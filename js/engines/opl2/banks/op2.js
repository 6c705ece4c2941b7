// The bank of the DMX library, which Doom keeps as GENMIDI: 128 programs and 47 drums.

import { BankFile, MIDI_KEYS, slotsOf, unlessBlank } from './patch.js';

/** @import { Bank, Patch } from './patch.js' */

const [HEADER_BYTES, ENTRY_BYTES, NAME_BYTES] = [8, 36, 32];
const ENTRIES = 175;
const FIRST_DRUM_KEY = 35;

// An entry: flags, the second voice's detune, the fixed key, and two voices.
const [DETUNE, FIXED_KEY, VOICES, VOICE_BYTES] = [2, 3, 4, 16];
const [IS_FIXED, HAS_TWO_VOICES] = [1, 4];
// A voice: the modulator, C0, the carrier, a spare byte and the offset in semitones.
const [CONNECTION, CARRIER, OFFSET] = [6, 7, 14];

// DMX sounds every key an octave over MIDI's, and strikes a drum with no fixed key as middle C.
const OCTAVE = 12;
const MIDDLE_C = 60;
const [NO_DETUNE, DETUNES_A_SEMITONE] = [128, 64];

/** @param {Uint8Array} bytes */
const readOperator = ([character, attackDecay, sustainRelease, wave, keyScale, level]) => [
  character,
  (keyScale & 0xc0) | (level & 0x3f),
  attackDecay,
  sustainRelease,
  wave,
];

/** @type {(file: BankFile, index: number) => Patch} */
function readEntry(file, index) {
  const start = HEADER_BYTES + index * ENTRY_BYTES;
  const entry = file.bytes(start, ENTRY_BYTES);
  const isFixed = entry[0] & IS_FIXED;
  const layers = slotsOf(entry[0] & HAS_TWO_VOICES ? 2 : 1, (i) => {
    const at = VOICES + i * VOICE_BYTES;
    const offset = isFixed ? 0 : file.view(start + at + OFFSET, 2).getInt16(0, true);
    return {
      connection: entry[at + CONNECTION],
      operators: [0, CARRIER].map((role) => readOperator(entry.subarray(at + role))),
      semitones: OCTAVE + offset + (i * (entry[DETUNE] - NO_DETUNE)) / DETUNES_A_SEMITONE,
    };
  });
  const drumKey = index < MIDI_KEYS ? undefined : MIDDLE_C;
  const name = file.name(HEADER_BYTES + ENTRIES * ENTRY_BYTES + index * NAME_BYTES, NAME_BYTES);
  return { name, layers, key: isFixed ? entry[FIXED_KEY] : drumKey };
}

/** @type {(bytes: Uint8Array) => Bank} */
export function readOp2(bytes) {
  const file = new BankFile(bytes, 'OP2');
  const slots = slotsOf(ENTRIES, (i) => unlessBlank(readEntry(file, i)));
  const drums = [...Array(FIRST_DRUM_KEY), ...slots.slice(MIDI_KEYS)];
  return { slots, programs: slots.slice(0, MIDI_KEYS), drums };
}
