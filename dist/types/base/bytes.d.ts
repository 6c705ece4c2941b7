/** @param {ArrayBufferView[]} parts */
export function joinBytes(parts: ArrayBufferView[]): Uint8Array<ArrayBuffer>;
/** @type {(value: number, unit: number) => number} */
export const roundUp: (value: number, unit: number) => number;
/** @type {(bytes: Uint8Array, signature: string, offset?: number) => boolean} */
export const hasSignature: (bytes: Uint8Array, signature: string, offset?: number) => boolean;
