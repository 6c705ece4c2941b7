// The numbers and lists of the WASM binary format.

export class Cursor {
  at = 0;

  /** @param {Uint8Array} bytes */
  constructor(bytes) {
    this.bytes = bytes;
  }

  get ended() {
    return this.at >= this.bytes.length;
  }

  byte() {
    return this.bytes[this.at++];
  }

  /** @param {number} length */
  take(length) {
    this.at += length;
    return this.bytes.subarray(this.at - length, this.at);
  }

  /** A LEB128 number. A signed one comes out right if it is not negative. */
  number() {
    let value = 0;
    for (let weight = 1, more = 1; more; weight *= 128) {
      const byte = this.byte();
      value += (byte & 127) * weight;
      more = byte & 128;
    }
    return value;
  }

  /** Bytes that follow their count. */
  sized() {
    return this.take(this.number());
  }

  /** @template T @param {() => T} readItem */
  list(readItem) {
    return Array.from({ length: this.number() }, readItem);
  }
}

/**
 * @param {number} value not negative
 * @param {number} [lastLimit] 64 where the format reads a signed number
 * @returns {number[]}
 */
export const number = (value, lastLimit = 128) =>
  value < lastLimit ? [value] : [(value & 127) | 128, ...number(value >>> 7, lastLimit)];

/** @param {number} value not negative */
export const signed = (value) => number(value, 64);

/** @param {number[] | Uint8Array} bytes */
export const sized = (bytes) => [...number(bytes.length), ...bytes];

/** @param {number[][]} items */
export const list = (items) => [...number(items.length), ...items.flat()];
