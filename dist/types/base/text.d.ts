/**
 * With no byte-order mark, LF for line ends, none of the padding that old tools leave at the end, and
 * no Markdown fence around it, as a paste from a chat has.
 * @param {string} text
 */
export function tidyText(text: string): string;
/**
 * @param {Uint8Array} bytes UTF-8, UTF-16 or Windows-1252
 * @returns {string | undefined} nothing if the bytes are not text
 */
export function decodeText(bytes: Uint8Array): string | undefined;
export function decodeWindows1252(bytes: Uint8Array): string;
