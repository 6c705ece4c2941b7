/** Throws the platform's own error if the text is not base64. @param {string} text */
export function fromBase64(text: string): Uint8Array<ArrayBuffer>;
/** @param {Uint8Array} bytes */
export function toBase64(bytes: Uint8Array): string;
/** Takes either alphabet, padded or not. Gives nothing for a length that no bytes have.
 * @param {string} text of the alphabets' characters only */
export function fromBase64Url(text: string): Uint8Array<ArrayBuffer> | undefined;
export function toBase64Url(bytes: Uint8Array): string;
