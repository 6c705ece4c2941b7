// Instrument files, which are known by their signatures.

import { hasSignature } from '../../../base/bytes.js';
import { KilotoneError } from '../../../base/error.js';
import { readBnk } from './bnk.js';
import { readOp2 } from './op2.js';
import { MIDI_KEYS, slotsOf, voiceOf } from './patch.js';
import { readIbk, readSbi } from './sbi.js';
import { readOpli, readWopl } from './wopl.js';

/**
 * @import { Archive, Draft } from '../../engine.js'
 * @import { Voice } from '../voice.js'
 * @import { Bank, Patch } from './patch.js'
 *
 * @typedef {{ name: string, instrument: Voice, warnings: string[] }} BankVoice
 */

export const BANK_EXTENSIONS = ['.sbi', '.ibk', '.op2', '.opli', '.wopl', '.bnk'];

/** @type {[signature: string, read: (bytes: Uint8Array) => Patch | Bank, offset?: number][]} */
const FORMATS = [
  ['SBI\x1a', readSbi],
  ['SBI\x1d', readSbi],
  ['2OP\x1a', readSbi],
  ['4OP\x1a', readSbi],
  ['IBK\x1a', readIbk],
  ['#OPL_II#', readOp2],
  ['WOPL3-INST\0', readOpli],
  ['WOPL3-BANK\0', readWopl],
  ['ADLIB-', readBnk, 2],
];

/** @param {Uint8Array} bytes */
const readFile = (bytes) =>
  FORMATS.find(([signature, , offset]) => hasSignature(bytes, signature, offset))?.[1](bytes);

/** @param {Patch} patch */
const entryOf = (patch) => ({
  name: patch.name || undefined,
  /** @returns {Draft} */
  read: () => ({ kind: 'instrument', ...voiceOf(patch) }),
});

/** @type {(bytes: Uint8Array) => Archive | undefined} */
export function recogniseBank(bytes) {
  const found = readFile(bytes);
  if (!found) return undefined;
  const slots = 'slots' in found ? found.slots : [found];
  if (!slots.some(Boolean)) throw new KilotoneError('empty', 'the bank holds no instrument');
  return { entries: slots.map((patch) => patch && entryOf(patch)) };
}

/**
 * A bank's melodic voices by General MIDI program, and its drums by key: 128 of each, with nothing
 * where it has none. Every drum has a `fixedNote`. A file of one voice has it for every program.
 * @param {Uint8Array} bytes
 * @returns {{ programs: (BankVoice | undefined)[], drums: (BankVoice | undefined)[] }}
 */
export function generalMidiVoices(bytes) {
  const found = readFile(bytes);
  if (!found)
    throw new KilotoneError('unknown-format', 'expected an SBI, IBK, OP2, OPLI, WOPL or BNK file');
  const { programs = [], drums = [] } =
    'slots' in found ? found : { programs: Array(MIDI_KEYS).fill(found) };
  if (![...programs, ...drums].some(Boolean))
    throw new KilotoneError('unsupported', 'the bank has no voices in the order of General MIDI');
  /** @type {(patch: Patch | undefined, key?: number) => BankVoice | undefined} */
  const named = (patch, key) =>
    patch && { name: patch.name, ...voiceOf({ ...patch, key: patch.key ?? key }) };
  return {
    programs: slotsOf(MIDI_KEYS, (program) => named(programs[program])),
    drums: slotsOf(MIDI_KEYS, (key) => named(drums[key], key)),
  };
}
