// Creative's files: one voice (SBI), or 128 of them (IBK).
//
// A voice is registers 20, 40, 60, 80 and E0, each for the modulator and then the carrier, and C0.
// SBTimbre gave a use to three of the five spare bytes that follow.

import { hasSignature } from '../../../base/bytes.js';
import { warnOnce } from '../../../base/error.js';
import { DEFAULT_NOTE } from '../../../song/score.js';
import { DRUMS, depthsOf, registersOfLayer } from '../voice.js';
import {
  BankFile,
  canSound,
  drumOfVoice,
  FIRST_DRUM_VOICE,
  isCarrierDrum,
  MIDI_KEYS,
  NOTE_OF_KEY_0,
  octaveOf,
  slotsOf,
  unlessBlank,
} from './patch.js';

/**
 * @import { InstrumentPiece } from '../../../song/piece.js'
 * @import { Voice } from '../voice.js'
 * @import { Bank, Patch } from './patch.js'
 */

const [CONNECTION, DRUM, TRANSPOSE, DRUM_KEY] = [10, 11, 12, 13];
const [REGISTER_BYTES, VOICE_BYTES] = [11, 16];
const SIGNATURE_BYTES = 4;
const [SBI_NAME_BYTES, IBK_NAME_BYTES] = [32, 9];
const SBI_VOICE = SIGNATURE_BYTES + SBI_NAME_BYTES;

/** @type {(bytes: Uint8Array, name: string) => Patch} */
function readVoice(bytes, name) {
  const drum = drumOfVoice(bytes[DRUM]);
  // Other programs left the spare bytes as they found them.
  const hasExtras =
    bytes.length > DRUM_KEY && (drum || !bytes[DRUM]) && bytes[DRUM_KEY] < MIDI_KEYS;
  const operators = [0, 1].map((role) => slotsOf(5, (i) => bytes[2 * i + role]));
  if (isCarrierDrum(drum) && canSound(operators[0])) operators.reverse();
  const semitones = hasExtras ? (bytes[TRANSPOSE] << 24) >> 24 : 0;
  const key = (hasExtras && bytes[DRUM_KEY]) || undefined;
  return { name, drum, key, layers: [{ connection: bytes[CONNECTION], operators, semitones }] };
}

/** @type {(bytes: Uint8Array) => Patch} */
export function readSbi(bytes) {
  const file = new BankFile(bytes, 'SBI');
  // The spare bytes are often left off. Linux's 2OP and 4OP files have a second voice in their place.
  const hasSpares = hasSignature(bytes, 'SBI') && bytes.length > SBI_VOICE + DRUM_KEY;
  const voice = file.bytes(SBI_VOICE, hasSpares ? DRUM_KEY + 1 : REGISTER_BYTES);
  const patch = readVoice(voice, file.name(SIGNATURE_BYTES, SBI_NAME_BYTES));
  return { ...patch, hasFourOperators: hasSignature(bytes, '4OP') };
}

/** @type {(bytes: Uint8Array) => Bank} */
export function readIbk(bytes) {
  const file = new BankFile(bytes, 'IBK');
  const names = SIGNATURE_BYTES + MIDI_KEYS * VOICE_BYTES;
  const slots = slotsOf(MIDI_KEYS, (i) => {
    const name = file.name(names + i * IBK_NAME_BYTES, IBK_NAME_BYTES);
    return unlessBlank(readVoice(file.bytes(SIGNATURE_BYTES + i * VOICE_BYTES, VOICE_BYTES), name));
  });
  // Drums come in a file of their own, which only its entries tell from a melodic one. General
  // MIDI has 47, and the other slots may hold anything.
  const FEWEST_DRUMS = 24;
  const drumCount = slots.filter((patch) => patch?.drum || patch?.key).length;
  const isKit = drumCount >= Math.min(FEWEST_DRUMS, slots.filter(Boolean).length / 2);
  return isKit ? { slots, drums: slots } : { slots, programs: slots };
}

/** @type {(piece: InstrumentPiece) => Uint8Array} */
export function writeSbi(piece) {
  const voice = /** @type {Voice} */ (piece.instrument);
  const { drum, transpose = 0, fixedNote } = voice;
  const key = fixedNote === undefined ? 0 : fixedNote - NOTE_OF_KEY_0 - octaveOf(drum);
  const hasKey = key > 0 && key < MIDI_KEYS;
  const lost = Object.entries({
    'second voice': voice.second,
    detune: voice.detune,
    'deep tremolo or vibrato': depthsOf(voice),
    [`fixed note of ${fixedNote}`]: fixedNote && !hasKey,
    'note to play': piece.note !== DEFAULT_NOTE && !fixedNote,
  });
  for (const [what] of lost.filter(([, isLost]) => isLost))
    warnOnce(piece, `an SBI file has no ${what}, so that is left out`);

  const [connection, ...operators] = registersOfLayer(voice);
  if (isCarrierDrum(drum) && canSound(operators[1])) operators.reverse();
  const bytes = new Uint8Array(SBI_VOICE + VOICE_BYTES);
  const name = (piece.name ?? '').replace(/[^ -~]/gu, '?').slice(0, SBI_NAME_BYTES - 1);
  bytes.set(new TextEncoder().encode(`SBI\x1a${name}`));
  bytes.set(
    [
      ...operators[0].flatMap((value, i) => [value, operators[1][i]]),
      connection,
      drum ? FIRST_DRUM_VOICE + DRUMS.indexOf(drum) : 0,
      transpose,
      hasKey ? key : 0,
    ],
    SBI_VOICE,
  );
  return bytes;
}
