export function recogniseBank(bytes: Uint8Array): Archive | undefined;
/**
 * A bank's melodic voices by General MIDI program, and its drums by key: 128 of each, with nothing
 * where it has none. Every drum has a `fixedNote`. A file of one voice has it for every program.
 * @param {Uint8Array} bytes
 * @returns {{ programs: (BankVoice | undefined)[], drums: (BankVoice | undefined)[] }}
 */
export function generalMidiVoices(bytes: Uint8Array): {
    programs: (BankVoice | undefined)[];
    drums: (BankVoice | undefined)[];
};
/**
 * @import { Archive, Draft } from '../../engine.js'
 * @import { Voice } from '../voice.js'
 * @import { Bank, Patch } from './patch.js'
 *
 * @typedef {{ name: string, instrument: Voice, warnings: string[] }} BankVoice
 */
export const BANK_EXTENSIONS: string[];
export type BankVoice = {
    name: string;
    instrument: Voice;
    warnings: string[];
};
import type { Archive } from '../../engine.js';
import type { Voice } from '../voice.js';
