// Where a script's bytes go. Its writers mark the text of each engine and each piece, and a part
// costs what the zip grows by when it is put back: the player first, then the engines, then the pieces.

import { compress } from '../base/compression.js';

/**
 * @typedef {{ engine?: string, piece?: number }} Owner
 *
 * @typedef {object} Player
 * @property {string} source of the function that a script defines, in ASCII, with marks from `owned`
 * @property {'buffer' | 'promise' | 'node'} returns
 *
 * @typedef {object} Breakdown deflated bytes, which add up to the script's
 * @property {number} player what no engine and no piece has to itself
 * @property {Record<string, number>} engines the code of each
 * @property {number[]} pieces the data of each, by index
 */

// Control characters, which no script holds.
const [START, TEXT, END] = ['\x01', '\x02', '\x03'];
const MARKED = new RegExp(`${START}([^${TEXT}]*)${TEXT}([^${END}]*)${END}`, 'g');

// The header and the checksum that 'deflate' has and a file in a zip has not.
const ZLIB_WRAPPER_BYTES = 6;

// With more pieces, each is given its share of their sum by its length.
const MOST_MEASURED = 64;

/** @param {Owner} owner */
const keyOf = ({ engine, piece }) => engine ?? String(piece);

/** Marks text that has no marks. @type {(owner: Owner, text: string) => string} */
export const owned = (owner, text) => `${START}${keyOf(owner)}${TEXT}${text}${END}`;

/** @param {string} marked */
export const unmarked = (marked) => marked.replace(MARKED, '$2');

/** The one that deflates best. @param {string[]} sources with marks */
export async function smallestOf(sources) {
  if (sources.length < 2) return sources[0];
  const sizes = [];
  for (const source of sources) sizes.push((await compress(unmarked(source), 'deflate')).length);
  return sources[sizes.indexOf(Math.min(...sizes))];
}

/**
 * @param {string} marked a script
 * @param {number} pieceCount
 * @returns {Promise<{ deflatedBytes: number, breakdown: Breakdown }>}
 */
export async function measureScript(marked, pieceCount) {
  /** @type {Map<string, number>} */
  const lengths = new Map();
  for (const [, key, text] of marked.matchAll(MARKED))
    lengths.set(key, (lengths.get(key) ?? 0) + text.length);
  const pieceKeys = Array.from({ length: pieceCount }, (_, piece) => keyOf({ piece }));
  const present = new Set();
  let deflatedBytes = 0;
  /** @param {string[]} keys */
  async function putBack(...keys) {
    for (const key of keys) present.add(key);
    const script = marked.replace(MARKED, (_, key, text) => (present.has(key) ? text : ''));
    const before = deflatedBytes;
    deflatedBytes = (await compress(script, 'deflate')).length - ZLIB_WRAPPER_BYTES;
    return deflatedBytes - before;
  }

  /** @type {Breakdown} */
  const breakdown = { player: await putBack(), engines: {}, pieces: [] };
  for (const key of lengths.keys())
    if (!/^\d/.test(key)) breakdown.engines[key] = await putBack(key);
  if (pieceCount <= MOST_MEASURED) {
    for (const key of pieceKeys) breakdown.pieces.push(await putBack(key));
  } else {
    let bytes = await putBack(...pieceKeys);
    let length = pieceKeys.reduce((sum, key) => sum + (lengths.get(key) ?? 0), 0);
    breakdown.pieces = pieceKeys.map((key) => {
      const own = lengths.get(key) ?? 0;
      const share = own && Math.round((bytes * own) / length);
      [bytes, length] = [bytes - share, length - own];
      return share;
    });
  }
  return { deflatedBytes, breakdown };
}
