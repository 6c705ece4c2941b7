// A def with its wiring, and the values that its controls start with. The core has checked the file;
// wasm/synthdef/file.c reads the same fields.

import { Obstacle } from '../../generator.js';
import { splitBuffers } from '../buffers.js';
import { readDefs } from '../defs.js';
import { UGENS } from './ugens/index.js';

/**
 * @typedef {object} UnitRecord
 * @property {string} name
 * @property {number} rate
 * @property {number} special
 * @property {(number | number[])[]} inputs a constant, or a unit's number and that of its output
 * @property {number} outputs
 *
 * @typedef {Awaited<ReturnType<typeof openPatch>>} Patch
 */

const HEADER_BYTES = 10;
const DEMAND_RATE = 3;
// More would nest too deeply, and make a function that browsers do not optimize.
const MOST_UNITS = 2000;

/**
 * @param {Uint8Array} bytes
 * @param {number} at where the def starts
 * @param {number} version
 * @param {string[]} names of its units
 * @returns {UnitRecord[]}
 */
function readUnits(bytes, at, version, names) {
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  /** Returns where they start. @param {number} count */
  const pass = (count) => {
    at += count;
    return at - count;
  };
  const word = () => (version < 2 ? view.getInt16(pass(2)) : view.getInt32(pass(4)));
  const passName = () => pass(bytes[at] + 1);
  /** @type {<T>(item: () => T, length?: number) => T[]} */
  const list = (item, length = word()) => Array.from({ length }, item);

  if (version > 2) word();
  passName();
  const constants = list(() => view.getFloat32(pass(4)));
  pass(4 * word());
  list(() => [passName(), word()]);
  word();
  return names.map((name) => {
    passName();
    const rate = bytes[pass(1)];
    const [inputCount, outputs, special] = [word(), word(), view.getInt16(pass(2))];
    const edges = list(() => [word(), word()], inputCount);
    pass(outputs);
    const inputs = edges.map((edge) => (edge[0] < 0 ? constants[edge[1]] : edge));
    return { name, rate, special, inputs, outputs };
  });
}

/**
 * @param {Uint8Array} bytes
 * @param {{ def?: string, variant?: string, set?: Record<string, number | number[]> }} choices
 */
export async function openPatch(bytes, { def: name, variant, set = {} }) {
  const { version, defs } = await readDefs(bytes);
  const index = name ? defs.findIndex((one) => one.name === name) : 0;
  const def = defs[index];
  /** @param {string} [control] */
  const slotOf = (control) => def.controls.find((one) => one.name === control)?.slot ?? -1;
  const values = [...(def.variants.find((one) => one.name === variant)?.values ?? def.defaults)];
  for (const [control, value] of Object.entries(set)) {
    const list = [value].flat();
    values.splice(slotOf(control), list.length, ...list);
  }
  const units = readUnits(bytes, defs[index - 1]?.end ?? HEADER_BYTES, version, def.units);
  const lacking = units.filter(({ name, rate }) => !UGENS[name] || rate === DEMAND_RATE);
  const names = [...new Set(lacking.map(({ name }) => name))];
  if (names.length) throw new Obstacle(`its def uses ${names.join(', ')}`);
  if (units.length > MOST_UNITS) throw new Obstacle(`its def has over ${MOST_UNITS} units`);
  return {
    units,
    controls: values.map(Math.fround),
    buffers: splitBuffers(bytes).buffers,
    slotOf,
  };
}
