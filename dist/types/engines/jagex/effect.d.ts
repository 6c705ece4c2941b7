/**
 * Returns a copy in normal form: with every default filled in, and without the parts that are off.
 * @param {Record<string, unknown>} value
 * @param {string} [place]
 * @param {string[]} [warnings]
 * @returns {Effect}
 */
export function checkEffect(value: Record<string, unknown>, place?: string, warnings?: string[]): Effect;
/**
 * @typedef {[position: number, level: number]} Point
 *
 * @typedef {object} Envelope
 * @property {string | number} [wave] one of WAVES, or the number of one that is silent
 * @property {number} from the value at level 0
 * @property {number} to the value at level 65535
 * @property {Point[]} points
 *
 * @typedef {{ volume: number, offset: number, delay: number }} Harmonic
 * @typedef {{ frequency: number, magnitude: number, endFrequency?: number,
 *   endMagnitude?: number }} Pair it has both end values or neither
 *
 * @typedef {object} Filter
 * @property {number} gain
 * @property {number} endGain
 * @property {Pair[]} zeros
 * @property {Pair[]} poles
 * @property {Point[]} [points] if anything moves
 * @property {number} [spareFlags] the file's flags for pairs that do not exist
 *
 * @typedef {object} Tone
 * @property {number} start milliseconds
 * @property {number} duration milliseconds
 * @property {Envelope} pitch
 * @property {Envelope} volume
 * @property {{ rate: Envelope, depth: Envelope }} [vibrato]
 * @property {{ rate: Envelope, depth: Envelope }} [tremolo]
 * @property {{ closed: Envelope, open: Envelope }} [gate]
 * @property {Harmonic[]} harmonics
 * @property {{ delay: number, volume: number }} [echo]
 * @property {Filter} [filter]
 * @property {number[]} [padded] which of its short numbers the file spends two bytes on, from 0
 *
 * @typedef {object} Effect
 * @property {'jagex'} engine
 * @property {number} version
 * @property {2004} [layout] for a file without filters
 * @property {{ begin: number, end: number }} [loop] milliseconds
 * @property {(Tone | null)[]} tones null is an empty slot
 */
export const EFFECT_VERSION: 1;
export const OLD_LAYOUT: 2004;
export const MAX_TONES: 10;
export const MAX_HARMONICS: 10;
export const MAX_PAIRS: 4;
/** By their numbers in a file. */
export const WAVES: string[];
/** A tone's optional parts, in a file's order, each with the names of its two envelopes. */
export const MODULATORS: readonly [readonly ["vibrato", "rate", "depth"], readonly ["tremolo", "rate", "depth"], readonly ["gate", "closed", "open"]];
export function waveNumber(wave?: Envelope["wave"]): number;
export function flagsOfPairs({ zeros, poles }: Filter): number;
export type Point = [position: number, level: number];
export type Envelope = {
    /**
     * one of WAVES, or the number of one that is silent
     */
    wave?: string | number | undefined;
    /**
     * the value at level 0
     */
    from: number;
    /**
     * the value at level 65535
     */
    to: number;
    points: Point[];
};
export type Harmonic = {
    volume: number;
    offset: number;
    delay: number;
};
/**
 * it has both end values or neither
 */
export type Pair = {
    frequency: number;
    magnitude: number;
    endFrequency?: number;
    endMagnitude?: number;
};
export type Filter = {
    gain: number;
    endGain: number;
    zeros: Pair[];
    poles: Pair[];
    /**
     * if anything moves
     */
    points?: Point[] | undefined;
    /**
     * the file's flags for pairs that do not exist
     */
    spareFlags?: number | undefined;
};
export type Tone = {
    /**
     * milliseconds
     */
    start: number;
    /**
     * milliseconds
     */
    duration: number;
    pitch: Envelope;
    volume: Envelope;
    vibrato?: {
        rate: Envelope;
        depth: Envelope;
    } | undefined;
    tremolo?: {
        rate: Envelope;
        depth: Envelope;
    } | undefined;
    gate?: {
        closed: Envelope;
        open: Envelope;
    } | undefined;
    harmonics: Harmonic[];
    echo?: {
        delay: number;
        volume: number;
    } | undefined;
    filter?: Filter | undefined;
    /**
     * which of its short numbers the file spends two bytes on, from 0
     */
    padded?: number[] | undefined;
};
export type Effect = {
    engine: "jagex";
    version: number;
    /**
     * for a file without filters
     */
    layout?: 2004 | undefined;
    /**
     * milliseconds
     */
    loop?: {
        begin: number;
        end: number;
    } | undefined;
    /**
     * null is an empty slot
     */
    tones: (Tone | null)[];
};
