/** @param {ArrayBufferView[]} parts */
export function joinBytes(parts) {
  const bytes = new Uint8Array(parts.reduce((sum, part) => sum + part.byteLength, 0));
  let at = 0;
  for (const { buffer, byteOffset, byteLength } of parts) {
    bytes.set(new Uint8Array(buffer, byteOffset, byteLength), at);
    at += byteLength;
  }
  return bytes;
}

/** @type {(value: number, unit: number) => number} */
export const roundUp = (value, unit) => Math.ceil(value / unit) * unit;

/** @type {(bytes: Uint8Array, signature: string, offset?: number) => boolean} */
export const hasSignature = (bytes, signature, offset = 0) =>
  String.fromCharCode(...bytes.subarray(offset, offset + signature.length)) === signature;
