/**
 * Returns a copy with two operators and every parameter. The fields of version 2 are there only
 * if they do something.
 * @param {Record<string, unknown>} value
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Voice}
 */
export function checkVoice(value: Record<string, unknown>, place: string, warnings: string[]): Voice;
/** Its bits of register BD. @param {Voice} voice */
export function depthsOf(voice: Voice): number;
/** The bytes that wasm/opl2/voice.h describes. @param {Voice} voice a checked one */
export function encodeVoice(voice: Voice): Uint8Array<ArrayBuffer>;
export function changeVoice(instrument: any, name: string, value: unknown, place: string): {
    number?: number;
    value: number;
};
/**
 * @typedef {{ name: string, most: number, fallback: number }} Parameter from 0 to `most`
 * @typedef {Record<string, number>} Operator
 * @typedef {{ Feedback: number, Network: number, operators: Operator[], transpose?: number,
 *   detune?: number }} Layer what one channel of the chip plays
 * @typedef {Layer & { engine: 'opl2', drum?: string, fixedNote?: number, second?: Layer }} Voice
 */
/** @type {Parameter[]} */
export const CHANNEL_PARAMETERS: Parameter[];
/** @type {Parameter[]} */
export const OPERATOR_PARAMETERS: Parameter[];
/** In the chip's order. */
export const DRUMS: string[];
export const MAX_TRANSPOSE: 127;
export const MAX_DETUNE: 100;
export const DEEP_TREMOLO: 128;
export const DEEP_VIBRATO: 64;
export function versionOfVoice({ transpose, detune, fixedNote, second }: Voice): 1 | 2;
/** @type {(connection: number, operators: ArrayLike<number>[], depths: number) => Layer} */
export const layerOfRegisters: (connection: number, operators: ArrayLike<number>[], depths: number) => Layer;
/** Register C0, and then each operator's. @type {(layer: Layer) => [number, ...number[][]]} */
export const registersOfLayer: (layer: Layer) => [number, ...number[][]];
/**
 * from 0 to `most`
 */
export type Parameter = {
    name: string;
    most: number;
    fallback: number;
};
export type Operator = Record<string, number>;
/**
 * what one channel of the chip plays
 */
export type Layer = {
    Feedback: number;
    Network: number;
    operators: Operator[];
    transpose?: number;
    detune?: number;
};
export type Voice = Layer & {
    engine: "opl2";
    drum?: string;
    fixedNote?: number;
    second?: Layer;
};
