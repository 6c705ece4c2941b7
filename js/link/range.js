// A range coder whose digits are the link's characters. Its numbers are whole and under 2^53, so
// every platform computes the same.

export const RADIX = 62;

// The range is kept between this and RADIX times as much.
const WINDOW_DIGITS = 7;
const LEAST_RANGE = 56800235584; // 62^6

/** Thrown for digits that no encoder writes. */
export class Damaged extends Error {}

/**
 * Both directions have one interface, so that one description of the format serves both: a method
 * is given what to write, or nothing when it reads, and returns what was coded.
 * @typedef {Encoder | Decoder} Coder
 */

export class Encoder {
  #low = 0;
  #range = LEAST_RANGE * RADIX;
  // A digit can be too large until `finish` has carried.
  #digits = new Uint8Array(256);
  #length = 0;

  /** @param {number} digit */
  #push(digit) {
    if (this.#length === this.#digits.length) {
      const longer = new Uint8Array(2 * this.#length);
      longer.set(this.#digits);
      this.#digits = longer;
    }
    this.#digits[this.#length++] = digit;
  }

  /**
   * @param {number} start
   * @param {number} range
   */
  #narrow(start, range) {
    this.#low += start;
    for (this.#range = range; this.#range < LEAST_RANGE; this.#range *= RADIX) {
      const digit = Math.floor(this.#low / LEAST_RANGE);
      this.#push(digit);
      this.#low = (this.#low - digit * LEAST_RANGE) * RADIX;
    }
  }

  /**
   * @param {number} chance of a 1, in 65,536ths
   * @param {number} bit
   */
  bit(chance, bit) {
    const split = Math.floor(this.#range / 65536) * chance;
    if (bit) this.#narrow(0, split);
    else this.#narrow(split, this.#range - split);
    return bit;
  }

  /** @param {number} byte */
  byte(byte) {
    const share = Math.floor(this.#range / 256);
    this.#narrow(byte * share, share);
    return byte;
  }

  finish() {
    // With zeros after it, this digit falls in the range.
    this.#push(Math.ceil(this.#low / LEAST_RANGE));
    const digits = this.#digits.subarray(0, this.#length);
    for (let i = digits.length - 1; i > 0; i--) {
      digits[i - 1] += Math.floor(digits[i] / RADIX);
      digits[i] %= RADIX;
    }
    return digits;
  }
}

export class Decoder {
  #digits;
  #read = 0;
  #offset = 0;
  #range = 1;

  /** @param {Uint8Array} digits */
  constructor(digits) {
    this.#digits = digits;
    while (this.#read < WINDOW_DIGITS) this.#shift();
  }

  /** Whether all that the encoder wrote has been decoded. */
  get isAtEnd() {
    return this.#read === this.#digits.length + WINDOW_DIGITS - 1;
  }

  #shift() {
    if (this.isAtEnd) throw new Damaged();
    this.#offset = this.#offset * RADIX + (this.#digits[this.#read++] ?? 0);
    this.#range *= RADIX;
  }

  /**
   * @param {number} start
   * @param {number} range
   */
  #narrow(start, range) {
    this.#offset -= start;
    for (this.#range = range; this.#range < LEAST_RANGE; ) this.#shift();
  }

  /** @param {number} chance of a 1, in 65,536ths */
  bit(chance) {
    const split = Math.floor(this.#range / 65536) * chance;
    const bit = this.#offset < split ? 1 : 0;
    if (bit) this.#narrow(0, split);
    else this.#narrow(split, this.#range - split);
    return bit;
  }

  byte() {
    const share = Math.floor(this.#range / 256);
    const byte = Math.floor(this.#offset / share);
    if (byte > 255) throw new Damaged();
    this.#narrow(byte * share, share);
    return byte;
  }
}
