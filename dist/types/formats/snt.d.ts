/**
 * @param {Uint8Array} bytes SNT_BYTES of them
 * @param {string[]} warnings
 */
export function fromSnt(bytes: Uint8Array, warnings: string[]): (number | unknown[][])[];
export const SNT_BYTES: 3333;
