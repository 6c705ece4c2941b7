/** Throws the platform's own error if the text is not base64. @param {string} text */
export function fromBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** @param {Uint8Array} bytes */
export function toBase64(bytes) {
  let binary = '';
  for (const byte of bytes) binary += String.fromCharCode(byte);
  return btoa(binary);
}

/** Takes either alphabet, padded or not. Gives nothing for a length that no bytes have.
 * @param {string} text of the alphabets' characters only */
export function fromBase64Url(text) {
  const digits = text.replaceAll('-', '+').replaceAll('_', '/').replaceAll('=', '');
  return digits.length % 4 === 1 ? undefined : fromBase64(digits);
}

/** @param {Uint8Array} bytes */
export const toBase64Url = (bytes) =>
  toBase64(bytes).replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
