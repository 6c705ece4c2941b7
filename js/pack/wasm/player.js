// The JavaScript around a packed module.

import { code, shorten } from '../../base/code.js';
import { BLOCK_FRAMES } from '../../core/core.js';

/**
 * @typedef {object} PlacedPiece
 * @property {number} address of its data
 * @property {number} pages of memory that playing it takes, in all
 * @property {number} rate
 * @property {number} channels
 * @property {number} frames to be played
 * @property {number} length of the AudioBuffer, which may end in silence
 *
 * @typedef {object} Layout
 * @property {import('./module.js').Segment} segment the data of all pieces
 * @property {number} workspace the address of the player's memory
 * @property {number} pages of memory that the module starts with
 * @property {PlacedPiece[]} pieces
 */

// Base64 hides repeats from a zip. Here a byte is always the same text: one of 86 characters, after
// no, one or two tildes. They are plain ASCII, so the page's encoding does not matter, and leave out
// the quotes and the `$` that String.replace would expand when a build inlines the script.
const FIRST_SYMBOL = '('.charCodeAt(0);
const SYMBOLS = 86;
// The bytes from here on, which need no tilde, are the most common in WASM.
const FIRST_BYTE = 250;

/** @param {Uint8Array} bytes */
function stringOf(bytes) {
  const texts = Array.from({ length: 256 }, (_, byte) => {
    const rank = (byte - FIRST_BYTE) & 255;
    const symbol = String.fromCharCode(FIRST_SYMBOL + (rank % SYMBOLS));
    const escaped = symbol.replace('\\', '\\\\').replace('<', '\\x3c');
    return '~'.repeat(rank / SYMBOLS) + escaped;
  });
  return `"${Array.from(bytes, (byte) => texts[byte]).join('')}"`;
}

/**
 * The source of a function `(audioContext, index = 0) => Promise<AudioBuffer>`.
 * @param {Uint8Array} module
 * @param {Layout} layout
 */
export function writePlayer(module, { workspace, pages, pieces }) {
  /** @param {(piece: PlacedPiece) => number} read */
  const each = (read) => {
    const values = pieces.map(read);
    return new Set(values).size > 1 ? `[${values}][index]` : values[0];
  };
  const frames = each(({ frames }) => frames);
  const channels = each(({ channels }) => channels);
  const morePages = each((piece) => piece.pages - pages);
  const symbolToByte = (FIRST_BYTE - FIRST_SYMBOL - SYMBOLS) & 255;
  // The module is compiled once, and each call has a fresh instance.
  const player = code`(module => async (context${pieces.length > 1 && ', index = 0'}) => {
    let wasm = (await WebAssembly.instantiate(await module)).exports,
      buffer = context.createBuffer(
        ${channels}, ${each(({ length }) => length)}, ${each(({ rate }) => rate)});
    ${morePages !== 0 && `wasm.m.grow(${morePages});`}
    for (let now = 0; now < ${frames}; now += ${BLOCK_FRAMES}) {
      wasm.p(${each(({ address }) => address)}, now, ${workspace});
      for (let channel = 0; channel < ${channels}; channel++)
        buffer.getChannelData(channel).set(new Float32Array(
          wasm.m.buffer, ${workspace} + channel * ${4 * BLOCK_FRAMES},
          Math.min(${frames} - now, ${BLOCK_FRAMES})), now)
    }
    return buffer
  })(WebAssembly.compile(Uint8Array.from(@, text =>
    text.length * ${SYMBOLS} + text.charCodeAt(text.length - 1) + ${symbolToByte})))`;
  return shorten(player).replace('@', () => `${stringOf(module)}.match(/~*./g)`);
}
