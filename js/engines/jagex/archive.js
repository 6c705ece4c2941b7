// sounds.dat, as the clients of 2004 to 2006 have it: an id and an effect, over and over, and then
// the id FFFF. It has no signature and no lengths, so only reading it to its end tells what it is.

import { hasSignature } from '../../base/bytes.js';
import { KilotoneError } from '../../base/error.js';
import { OLD_LAYOUT } from './effect.js';
import { endOfEffect, standAlone } from './synth.js';

/**
 * @import { Archive } from '../engine.js'
 * @import { Effect } from './effect.js'
 */

const ID_BYTES = 2;
const LAST_ID = 0xffff;

const NAME_HASH = '\x0d\xe0\x0c\x5f'; // of "sounds.dat"
const BZIP2_BLOCK = '1AY&SY';

/**
 * The client's own file starts with two sizes. Then comes a count and its list of names, or all of
 * that packed.
 * @param {Uint8Array} bytes
 */
const isPacked = (bytes) =>
  hasSignature(bytes, NAME_HASH, 8) || hasSignature(bytes, BZIP2_BLOCK, 6);

/**
 * @param {Uint8Array} bytes
 * @param {Effect['layout']} layout
 * @returns {Archive | undefined}
 */
function readInLayout(bytes, layout) {
  /** @type {Archive['entries']} */
  const entries = [];
  let offset = 0;
  while (offset + ID_BYTES <= bytes.length) {
    const id = (bytes[offset] << 8) | bytes[offset + 1];
    const start = offset + ID_BYTES;
    if (id === LAST_ID) return start === bytes.length && entries.length ? { entries } : undefined;
    // Ids are all different, so only something else can have more entries.
    if (entries.length === LAST_ID) break;
    offset = endOfEffect(bytes, start, layout);
    const effect = bytes.subarray(start, offset);
    entries.push({
      name: `${id}`,
      read: () => ({ kind: 'jagex', bytes: standAlone(effect, layout), warnings: [] }),
    });
  }
  return undefined;
}

/**
 * @param {Uint8Array} bytes
 * @param {string} name of the file
 * @returns {Archive | undefined} nothing if it is something else
 */
export function readArchive(bytes, name) {
  if (isPacked(bytes)) {
    throw new KilotoneError(
      'unsupported',
      "it is the game's sounds file, packed with bzip2: unpack sounds.dat from it with a cache tool",
    );
  }
  const hasLastId = bytes.at(-1) === 0xff && bytes.at(-2) === 0xff;
  const archive = hasLastId && (readInLayout(bytes, undefined) ?? readInLayout(bytes, OLD_LAYOUT));
  if (archive) return archive;
  if (!/sounds\.dat(\.gz)?$/i.test(name)) return undefined;
  throw hasLastId
    ? new KilotoneError('invalid', 'it is damaged: its effects do not end where the file does')
    : new KilotoneError('truncated', 'it is cut short: a sounds.dat ends with the id FFFF');
}
