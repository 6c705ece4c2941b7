// What the instrument files have in common: a patch is an entry as the chip's registers have it.

import { KilotoneError } from '../../../base/error.js';
import { decodeText } from '../../../base/text.js';
import { DRUMS, layerOfRegisters, MAX_TRANSPOSE } from '../voice.js';

/**
 * @import { Layer, Voice } from '../voice.js'
 *
 * @typedef {object} PatchLayer
 * @property {number} connection register C0
 * @property {ArrayLike<number>[]} operators the modulator's and the carrier's 20, 40, 60, 80 and E0
 * @property {number} semitones from the key's pitch; it may be a fraction
 *
 * @typedef {object} Patch
 * @property {string} name
 * @property {PatchLayer[]} layers one, or two that sound together
 * @property {string} [drum] of rhythm mode
 * @property {number} [key] the MIDI key that it sounds, whichever is played
 * @property {number} [depths] register BD's bits for deep tremolo and vibrato
 * @property {boolean} [hasFourOperators] of which the layer has the first two
 *
 * @typedef {(Patch | undefined)[]} Slots blank ones keep the others' numbers
 *
 * @typedef {object} Bank
 * @property {Slots} slots in the file's order
 * @property {Slots} [programs] by General MIDI program
 * @property {Slots} [drums] by MIDI key
 */

export const MIDI_KEYS = 128;
export const NOTE_OF_KEY_0 = 75;

// Sound Blaster and AdLib files number the drums by their voices, after six melodic ones.
export const FIRST_DRUM_VOICE = 6;

const [ATTACK_DECAY, WAVE] = [2, 4];
const OPL3_WAVES = 4;

/** @param {number} voice */
export const drumOfVoice = (voice) => DRUMS[voice - FIRST_DRUM_VOICE];

/** Those files have any drum of one operator in the modulator's place. @param {string} [drum] */
export const isCarrierDrum = (drum) => drum === 'snare' || drum === 'cymbal';

/** An attack rate of 0 never starts. @param {ArrayLike<number>} operator */
export const canSound = (operator) => operator[ATTACK_DECAY] >= 0x10;

/** @type {(patch: Patch) => Patch | undefined} */
export const unlessBlank = (patch) =>
  patch.layers.some(({ operators }) => operators.some(canSound)) ? patch : undefined;

/** @type {<T>(count: number, make: (index: number) => T) => T[]} */
export const slotsOf = (count, make) => Array.from({ length: count }, (_, i) => make(i));

/** A kilotone snare's note is its tone, an octave over the key that files give its oscillator. @param {string} [drum] */
export const octaveOf = (drum) => (drum === 'snare' ? 12 : 0);

/** A file, which is refused if it ends before a field does. */
export class BankFile {
  #bytes;
  #format;

  /**
   * @param {Uint8Array} bytes
   * @param {string} format
   */
  constructor(bytes, format) {
    this.#bytes = bytes;
    this.#format = format;
    this.length = bytes.length;
  }

  /** @type {(offset: number, length: number) => Uint8Array} */
  bytes(offset, length) {
    if (offset + length <= this.length) return this.#bytes.subarray(offset, offset + length);
    const cause = `the ${this.#format} file is cut short, and needs ${offset + length} bytes or more`;
    throw new KilotoneError('truncated', `byte ${this.length}: ${cause}`);
  }

  /** @type {(offset: number, length: number) => DataView} */
  view(offset, length) {
    const { buffer, byteOffset } = this.bytes(offset, length);
    return new DataView(buffer, byteOffset, length);
  }

  /** Text up to a zero, in UTF-8 or Windows-1252. @type {(offset: number, length: number) => string} */
  name(offset, length) {
    const field = this.bytes(offset, length);
    const end = field.findIndex((byte) => byte < 0x20);
    return decodeText(end < 0 ? field : field.subarray(0, end))?.trim() ?? '';
  }
}

/** @type {(layer: PatchLayer, depths: number) => Layer} */
function layerOf({ connection, operators, semitones }, depths) {
  const whole = Math.round(semitones);
  const transpose = Math.max(-MAX_TRANSPOSE, Math.min(whole, MAX_TRANSPOSE));
  const detune = Math.round(100 * (semitones - whole));
  return {
    ...layerOfRegisters(connection, operators, depths),
    ...(transpose && { transpose }),
    ...(detune && { detune }),
  };
}

/**
 * The instrument, as an OPL2 plays it.
 * @param {Patch} patch
 * @returns {{ instrument: Voice, warnings: string[] }}
 */
export function voiceOf({ layers, drum, key, depths = 0, hasFourOperators }) {
  const [first, second] = layers.map((layer) => layerOf(layer, depths));
  const warnings = [];
  if (hasFourOperators)
    warnings.push("it has an OPL3's four operators, and only the first two are played");
  if (layers.some(({ operators }) => operators.some((one) => one[WAVE] & OPL3_WAVES)))
    warnings.push("it has an OPL3's waves, which sound as the OPL2's four do");
  if (drum && second)
    warnings.push('a drum of rhythm mode has one voice, so the second is left out');
  const instrument = {
    engine: /** @type {const} */ ('opl2'),
    ...(drum && { drum }),
    ...first,
    ...(key !== undefined && { fixedNote: NOTE_OF_KEY_0 + (key % MIDI_KEYS) + octaveOf(drum) }),
    ...(second && !drum && { second }),
  };
  return { instrument, warnings };
}
