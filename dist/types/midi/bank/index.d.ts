/**
 * @import { Instrument } from '../../song/score.js'
 * @typedef {[name: string, programs: number[], instrument: Instrument]} VoiceRow
 * @typedef {{ name: string, family: string, programs: number[], instrument: Instrument }} BankVoice
 * @typedef {{ key: number, name: string, note: number, instrument: Instrument }} BankDrum
 */
/** General MIDI's, of eight programs each. */
export const FAMILIES: string[];
export function bankVoices(): BankVoice[];
export function bankDrums(): BankDrum[];
export function kitOf(members: Omit<BankDrum, "name">[]): import("../../song/kit.js").Kit;
export type VoiceRow = [name: string, programs: number[], instrument: Instrument];
export type BankVoice = {
    name: string;
    family: string;
    programs: number[];
    instrument: Instrument;
};
export type BankDrum = {
    key: number;
    name: string;
    note: number;
    instrument: Instrument;
};
import type { Instrument } from '../../song/score.js';
