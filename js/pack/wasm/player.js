// The JavaScript around a packed module.

import { code, literal, shorten } from '../../base/code.js';
import { PAUSE, SLICE_CLOCK } from '../../base/code-slices.js';
import { writePump } from '../../base/code-stream.js';
import { BLOCK_FRAMES } from '../../core/core.js';
import { owned } from '../breakdown.js';

/**
 * @typedef {object} PlacedPiece
 * @property {number} address of its data
 * @property {number} bytes of its data
 * @property {number} pages of memory that playing it takes, in all
 * @property {number} rate
 * @property {number} channels
 * @property {number} frames to be played
 * @property {number} length of the AudioBuffer, which may end in silence
 * @property {import('../plan.js').Repeat} [repeat]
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

// A piece of more frames than this is played in slices.
const MOST_FRAMES_AT_ONCE = 1e5;

/** @param {Uint8Array} bytes */
function textOf(bytes) {
  const texts = Array.from({ length: 256 }, (_, byte) => {
    const rank = (byte - FIRST_BYTE) & 255;
    const symbol = String.fromCharCode(FIRST_SYMBOL + (rank % SYMBOLS));
    const escaped = symbol.replace('\\', '\\\\').replace('<', '\\x3c');
    return '~'.repeat(rank / SYMBOLS) + escaped;
  });
  return Array.from(bytes, (byte) => texts[byte]).join('');
}

/**
 * The pieces' data is the end of the module.
 * @param {Uint8Array} module
 * @param {Layout} layout
 */
function stringOf(module, { segment, pieces }) {
  const start = module.length - segment.bytes.length;
  const texts = pieces.map(({ address, bytes }, piece) => {
    const from = start + address - segment.address;
    return owned({ piece }, textOf(module.subarray(from, from + bytes)));
  });
  return `"${textOf(module.subarray(0, start))}${texts.join('')}"`;
}

/**
 * What differs between the pieces, as code.
 * @param {Layout} layout
 */
function termsOf({ pages, pieces }) {
  /** @param {(piece: PlacedPiece) => number} read */
  const each = (read) => {
    const values = pieces.map(read);
    return new Set(values).size > 1 ? `[${values.map(literal)}][index]` : values[0];
  };
  const morePages = each((piece) => piece.pages - pages);
  return {
    each,
    parameters: pieces.length > 1 ? '(context, index = 0)' : '(context)',
    address: each(({ address }) => address),
    frames: each(({ frames }) => frames),
    channels: each(({ channels }) => channels),
    rate: each(({ rate }) => rate),
    grow: morePages !== 0 && `wasm.m.grow(${morePages});`,
  };
}

/** @param {Layout} layout */
function writeRenderer(layout) {
  const { workspace, pieces } = layout;
  const { each, parameters, address, frames, channels, rate, grow } = termsOf(layout);
  const isSliced = pieces.some((piece) => piece.frames > MOST_FRAMES_AT_ONCE);
  return code`async ${parameters} => {
    let wasm = (await WebAssembly.instantiate(await module)).exports,
      buffer = context.createBuffer(${channels}, ${each(({ length }) => length)}, ${rate});
    ${grow}
    for (let now = 0 ${isSliced && `, ${SLICE_CLOCK}`}; now < ${frames}; now += ${BLOCK_FRAMES}) {
      wasm.p(${address}, now, ${workspace});
      for (let channel = 0; channel < ${channels}; channel++)
        buffer.getChannelData(channel).set(new Float32Array(
          wasm.m.buffer, ${workspace} + channel * ${4 * BLOCK_FRAMES},
          Math.min(${frames} - now, ${BLOCK_FRAMES})), now);
      ${isSliced && PAUSE}
    }
    return buffer
  }`;
}

/**
 * The module holds only the code that the packer saw it run, so it cannot play on for ever. Its
 * last pass is kept in a ring, and a block of the next fades into that.
 * @param {Layout} layout
 */
function writeStreamer(layout) {
  const { workspace, pieces } = layout;
  const { each, parameters, address, frames, channels, rate, grow } = termsOf(layout);
  const refill = code`now < ${frames} ? wasm.p(${address}, now, ${workspace}) : block.fill(0)`;
  const played = code`block[now % ${BLOCK_FRAMES} + channel ${channels !== 2 && code`% ${channels}`} * ${BLOCK_FRAMES}]`;
  const loops = pieces.some(({ repeat }) => repeat);
  const ringLength = each(({ repeat }) => (repeat ? 2 * repeat.frames : 1));
  const fadeEnd = each(({ repeat, frames }) => (repeat ? frames : Infinity));
  const kept = code`ring[(now * 2 + channel) % ${ringLength}]`;
  const share = code`Math.max(0, Math.min(1, (${fadeEnd} - now) / ${BLOCK_FRAMES}))`;
  const sample = loops ? `${kept} += (${played} - ${kept}) * ${share}` : played;
  const length = each(({ repeat, length }) => (repeat ? Infinity : length));
  return code`${parameters} => {
    let wasm, block, ${loops && code`ring = new Float32Array(${ringLength}),`}
      ${writePump({ frames: length, rate, blockFrames: BLOCK_FRAMES, refill, sample })};
    (async () => {
      wasm = (await WebAssembly.instantiate(await module)).exports;
      ${grow}
      block = new Float32Array(wasm.m.buffer, ${workspace}, ${2 * BLOCK_FRAMES});
      pump()
    })();
    return node
  }`;
}

/**
 * The source of a function `(audioContext, index = 0)`, which gives a promise of an AudioBuffer, or
 * a node. The module is compiled once, and each call has a fresh instance.
 * @param {Uint8Array} module
 * @param {Layout} layout
 * @param {boolean} [isStreamed]
 */
export function writePlayer(module, layout, isStreamed) {
  const symbolToByte = (FIRST_BYTE - FIRST_SYMBOL - SYMBOLS) & 255;
  const player = code`(module => ${isStreamed ? writeStreamer(layout) : writeRenderer(layout)})(
    WebAssembly.compile(Uint8Array.from(@, text =>
      text.length * ${SYMBOLS} + text.charCodeAt(text.length - 1) + ${symbolToByte})))`;
  return shorten(player).replace('@', () => `${stringOf(module, layout)}.match(/~*./g)`);
}
