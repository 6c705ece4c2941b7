/**
 * Returns a copy with two operators and every parameter.
 * @param {Record<string, unknown>} value
 * @param {string} place
 * @param {string[]} warnings
 */
export function checkVoice(value: Record<string, unknown>, place: string, warnings: string[]): Voice;
/** The bytes that wasm/opl2/instrument.c describes. @param {Voice} voice a checked one */
export function encodeVoice({ drum, Feedback, Network, operators }: Voice): Uint8Array<ArrayBuffer>;
/**
 * @typedef {{ name: string, most: number, fallback: number }} Parameter from 0 to `most`
 * @typedef {Record<string, number>} Operator
 * @typedef {{ engine: 'opl2', drum?: string, Feedback: number, Network: number,
 *   operators: Operator[] }} Voice
 */
/** @type {Parameter[]} */
export const CHANNEL_PARAMETERS: Parameter[];
/** @type {Parameter[]} */
export const OPERATOR_PARAMETERS: Parameter[];
/** In the chip's order. */
export const DRUMS: string[];
/**
 * from 0 to `most`
 */
export type Parameter = {
    name: string;
    most: number;
    fallback: number;
};
export type Operator = Record<string, number>;
export type Voice = {
    engine: "opl2";
    drum?: string;
    Feedback: number;
    Network: number;
    operators: Operator[];
};
