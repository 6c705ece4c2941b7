/** @param {number[]} numbers */
export function hashOf(...numbers: number[]): number;
/** Thrown for content that the model does not take: too long, or too deep. */
export class TooLarge extends Error {
}
export const PLAIN: number;
export const TYPE: number;
export const LENGTH: number;
export const NUMBER: number;
export const DECIMAL: number;
export const ATOM: number;
export const BYTE: number;
export const STEP: number;
export const NOTE: number;
export const FIELD_SET: number;
export const CHOICE: number;
export class Model {
    /** @param {number} version of the link */
    constructor(version?: number);
    /**
     * Until this is replaced, the model only learns.
     * @type {{ bit(chance: number, bit: number): number }}
     */
    coder: {
        bit(chance: number, bit: number): number;
    };
    /**
     * Codes a number from 0 to 2^31 - 1, and returns it.
     * @param {number} field
     * @param {number | undefined} value nothing when reading
     * @param {number[]} contexts hashes of what is known so far
     * @param {number[]} guesses
     */
    number(field: number, value: number | undefined, contexts: number[], guesses?: number[]): number;
    #private;
}
