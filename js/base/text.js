// The one place where bytes become text.

/** @param {Uint8Array} bytes */
function encodingOf(bytes) {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows as ASCII with a zero in every other byte.
  const head = bytes.subarray(0, 16);
  if (head.length > 1 && head.every((byte, i) => !byte === (i % 2 === 1))) return 'utf-16le';
  if (head.length > 1 && head.every((byte, i) => !byte === (i % 2 === 0))) return 'utf-16be';
  return 'utf-8';
}

/**
 * With no byte-order mark, LF for line ends, none of the padding that old tools leave at the end, and
 * no Markdown fence around it, as a paste from a chat has.
 * @param {string} text
 */
export function tidyText(text) {
  let end = text.length;
  while (text[end - 1] === '\0' || text[end - 1] === '\x1a') end--;
  const tidy = text
    .slice(0, end)
    .replace(/^\ufeff+/, '')
    .replace(/\r\r?\n|\r/g, '\n');
  const fence = /^\s*```(\w*\n)?/.exec(tidy);
  const fenced = fence && tidy.slice(fence[0].length).trimEnd();
  return fenced?.endsWith('```') ? fenced.slice(0, -3) : tidy;
}

const FROM_128 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** Some releases of Node take it for Latin-1, which has no curly quotes. @param {Uint8Array} bytes */
export const decodeWindows1252 = (bytes) =>
  new TextDecoder('windows-1252')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (character) => FROM_128[character.charCodeAt(0) - 128]);

/**
 * @param {Uint8Array} bytes UTF-8, UTF-16 or Windows-1252
 * @returns {string | undefined} nothing if the bytes are not text
 */
export function decodeText(bytes) {
  let text;
  try {
    text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
  } catch {
    text = decodeWindows1252(bytes);
  }
  text = tidyText(text);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: they are what tells binary from text
  return /[\0-\x08\x0e-\x19]/.test(text) || (!text && bytes.includes(0)) ? undefined : text;
}
