// The little-endian fields of zip and Ogg headers.

/** @type {(size: number) => (value: number) => number[]} */
const unsigned = (size) => (value) =>
  Array.from({ length: size }, (_, i) => Math.floor(value / 256 ** i) % 256);

export const [u16, u32, u64] = [2, 4, 8].map(unsigned);

/** @param {string} text */
export const utf8 = (text) => [...new TextEncoder().encode(text)];

/** @param {(number | number[])[]} fields a number is one byte */
export const bytesOf = (...fields) => new Uint8Array(fields.flat());
