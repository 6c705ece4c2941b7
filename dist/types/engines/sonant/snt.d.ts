/** @param {Uint8Array} bytes SNT_BYTES of them */
export function fromSnt(bytes: Uint8Array): (number | unknown[][][])[];
export const SNT_BYTES: 3333;
