export const RADIX: 62;
/** Thrown for digits that no encoder writes. */
export class Damaged extends Error {
}
/**
 * Both directions have one interface, so that one description of the format serves both: a method
 * is given what to write, or nothing when it reads, and returns what was coded.
 * @typedef {Encoder | Decoder} Coder
 */
export class Encoder {
    /**
     * @param {number} chance of a 1, in 65,536ths
     * @param {number} bit
     */
    bit(chance: number, bit: number): number;
    /** @param {number} byte */
    byte(byte: number): number;
    finish(): Uint8Array<ArrayBuffer>;
    #private;
}
export class Decoder {
    /** @param {Uint8Array} digits */
    constructor(digits: Uint8Array);
    /** Whether all that the encoder wrote has been decoded. */
    get isAtEnd(): boolean;
    /** @param {number} chance of a 1, in 65,536ths */
    bit(chance: number): 0 | 1;
    byte(): number;
    #private;
}
/**
 * Both directions have one interface, so that one description of the format serves both: a method
 * is given what to write, or nothing when it reads, and returns what was coded.
 */
export type Coder = Encoder | Decoder;
