/** Throws the platform's own error if the text is not base64. @param {string} text */
export function fromBase64(text: string): Uint8Array<ArrayBuffer>;
/** @param {Uint8Array} bytes */
export function toBase64(bytes: Uint8Array): string;
