/**
 * The instrument, as an OPL2 plays it.
 * @param {Patch} patch
 * @returns {{ instrument: Voice, warnings: string[] }}
 */
export function voiceOf({ layers, drum, key, depths, hasFourOperators }: Patch): {
    instrument: Voice;
    warnings: string[];
};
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
export const MIDI_KEYS: 128;
export const NOTE_OF_KEY_0: 75;
export const FIRST_DRUM_VOICE: 6;
export function drumOfVoice(voice: number): string;
export function isCarrierDrum(drum?: string): drum is "snare" | "cymbal";
export function canSound(operator: ArrayLike<number>): boolean;
/** @type {(patch: Patch) => Patch | undefined} */
export const unlessBlank: (patch: Patch) => Patch | undefined;
/** @type {<T>(count: number, make: (index: number) => T) => T[]} */
export const slotsOf: <T>(count: number, make: (index: number) => T) => T[];
export function octaveOf(drum?: string): 0 | 12;
/** A file, which is refused if it ends before a field does. */
export class BankFile {
    /**
     * @param {Uint8Array} bytes
     * @param {string} format
     */
    constructor(bytes: Uint8Array, format: string);
    length: number;
    bytes(offset: number, length: number): Uint8Array;
    view(offset: number, length: number): DataView;
    name(offset: number, length: number): string;
    #private;
}
export type PatchLayer = {
    /**
     * register C0
     */
    connection: number;
    /**
     * the modulator's and the carrier's 20, 40, 60, 80 and E0
     */
    operators: ArrayLike<number>[];
    /**
     * from the key's pitch; it may be a fraction
     */
    semitones: number;
};
export type Patch = {
    name: string;
    /**
     * one, or two that sound together
     */
    layers: PatchLayer[];
    /**
     * of rhythm mode
     */
    drum?: string | undefined;
    /**
     * the MIDI key that it sounds, whichever is played
     */
    key?: number | undefined;
    /**
     * register BD's bits for deep tremolo and vibrato
     */
    depths?: number | undefined;
    /**
     * of which the layer has the first two
     */
    hasFourOperators?: boolean | undefined;
};
/**
 * blank ones keep the others' numbers
 */
export type Slots = (Patch | undefined)[];
export type Bank = {
    /**
     * in the file's order
     */
    slots: Slots;
    /**
     * by General MIDI program
     */
    programs?: Slots | undefined;
    /**
     * by MIDI key
     */
    drums?: Slots | undefined;
};
import type { Voice } from '../voice.js';
