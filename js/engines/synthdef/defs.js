// What a SynthDef file holds, and the choices that options make among it.

import { joinBytes } from '../../base/bytes.js';
import { checkNumber, isRecord, show, wrongValue } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { KIND_SYNTHDEF } from '../../core/abi.js';
import { describeInCore } from '../../core/full.js';
import { joinBuffers, splitBuffers } from './buffers.js';

/**
 * @import { ErrorCode } from '../../base/error.js'
 *
 * @typedef {{ name: string, slot: number, length: number }} Control an array has several slots
 * @typedef {{ name: string, values: number[] }} Variant
 * @typedef {{ name: string, defaults: number[], controls: Control[], variants: Variant[],
 *   units: string[], end: number }} Def
 */

const LARGEST_FLOAT = 3.4e38;

/**
 * A name reaches up to the next named slot. Of two alike, the first counts.
 * @param {[string, number][]} names
 * @param {number} slotCount
 */
function controlsOf(names, slotCount) {
  const starts = new Set(names.map(([, slot]) => slot));
  /** @type {Map<string, Control>} */
  const controls = new Map();
  for (const [name, slot] of names) {
    let end = slot + 1;
    while (end < slotCount && !starts.has(end)) end++;
    if (!controls.has(name)) controls.set(name, { name, slot, length: end - slot });
  }
  return [...controls.values()];
}

/**
 * @param {Uint8Array} bytes
 * @returns {Promise<{ version: number, defs: Def[] }>}
 */
export async function readDefs(bytes) {
  const { version, defs } = await describeInCore({
    kind: KIND_SYNTHDEF,
    data: bytes,
    settings: [],
  });
  return {
    version,
    defs: defs.map((/** @type {any} */ { names, variants, ...def }) => ({
      ...def,
      controls: controlsOf(names, def.defaults.length),
      variants: variants.map((/** @type {any[]} */ [name, ...values]) => ({ name, values })),
    })),
  };
}

/**
 * @template {{ name: string }} T
 * @param {T[]} list
 * @param {unknown} name
 * @param {string} owner
 * @param {string} thing
 */
export function findNamed(list, name, owner, thing) {
  const found = list.find((item) => item.name === name);
  if (found) return found;
  const known = list.map((item) => item.name).join(', ') || 'none';
  throw new KilotoneError('option', `${owner} has no ${thing} ${show(name)}; it has ${known}`);
}

/**
 * The value of each control by its name: a list for an array.
 * @param {Def} def
 * @param {number[]} values by slot
 * @returns {Record<string, number | number[]>}
 */
export const namedValues = ({ controls }, values) =>
  Object.fromEntries(
    controls.map(({ name, slot, length }) => [
      name,
      length > 1 ? values.slice(slot, slot + length) : values[slot],
    ]),
  );

/**
 * @param {unknown} set values of controls by name
 * @param {string} place
 * @param {ErrorCode} code
 * @returns {[string, number[]][]}
 */
export function checkControlValues(set, place, code) {
  if (!isRecord(set)) throw wrongValue(set, place, 'an object of controls and values', code);
  return Object.entries(set).map(([name, value]) => [
    name,
    Array.from(Array.isArray(value) && value.length ? value : [value], (item) =>
      checkNumber(item, `${place}: ${name}`, -LARGEST_FLOAT, LARGEST_FLOAT, code),
    ),
  ]);
}

const COUNT_OFFSET = 8;
const HEADER_BYTES = 10;

/**
 * A file with several defs stands for itself, whole, and each of its pieces is a file of one def.
 * @param {Uint8Array} bytes
 * @returns {Promise<import('../engine.js').Found>}
 */
export async function splitDefs(bytes) {
  /** @type {(file: Uint8Array) => import('../engine.js').Draft} */
  const draftOf = (file) => ({ kind: 'synthdef', bytes: file, warnings: [] });
  if (!(bytes[COUNT_OFFSET] * 256 + bytes[COUNT_OFFSET + 1] > 1)) return draftOf(bytes);
  const { defs } = await readDefs(bytes);
  const header = Uint8Array.of(...bytes.subarray(0, COUNT_OFFSET), 0, 1);
  const entries = defs.map(({ name, end }, i) => ({
    name,
    read: () => {
      const def = bytes.subarray(defs[i - 1]?.end ?? HEADER_BYTES, end);
      return draftOf(joinBuffers(joinBytes([header, def]), splitBuffers(bytes).buffers));
    },
  }));
  return { entries, usual: { read: () => draftOf(bytes) } };
}
