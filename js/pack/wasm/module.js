// Reads a module that was built from wasm/pack/, and writes one again with only what it needs.

import { joinBytes } from '../../base/bytes.js';
import { Cursor, list, number, signed, sized } from './bytes.js';
import {
  CALL,
  CALL_INDIRECT,
  END,
  everyInstruction,
  GLOBAL_GET,
  GLOBAL_SET,
  I32,
  I32_CONST,
  readCode,
  rewrite,
  writeCode,
} from './instructions.js';

/**
 * @import { Instruction, Label } from './instructions.js'
 *
 * @typedef {object} Func
 * @property {number} type
 * @property {number[]} locals the type of each, after the parameters
 * @property {Label} label
 * @property {Instruction[]} code
 *
 * @typedef {{ address: number, bytes: Uint8Array }} Segment
 *
 * @typedef {object} Module
 * @property {{ parameters: Uint8Array, results: Uint8Array }[]} types
 * @property {(Func | undefined)[]} functions with gaps where some have been removed
 * @property {number[]} table the function at each pointer, from 1
 * @property {number} entry the function kt_pack_play
 * @property {number} stackTop the free memory starts here
 * @property {Segment[]} segments
 */

export const PAGE_BYTES = 65536;

const MAGIC = [0, 0x61, 0x73, 0x6d, 1, 0, 0, 0];
const SECTIONS = {
  types: 1,
  functions: 3,
  table: 4,
  memory: 5,
  globals: 6,
  exports: 7,
  elements: 9,
  code: 10,
  data: 11,
};
const FUNCTION_TYPE = 0x60;
const FUNCTION_REFERENCE = 0x70;
const EXPORTS_FUNCTION = 0;
const EXPORTS_MEMORY = 2;

/** An expression that is one i32.const. @param {Cursor} cursor */
function readAddress(cursor) {
  cursor.byte();
  const address = cursor.number();
  cursor.byte();
  return address;
}

/** @param {number} value */
const writeAddress = (value) => [I32_CONST, ...signed(value), END];

/**
 * @param {Uint8Array} bytes with no imports, and no global in use but the stack pointer
 * @returns {Module}
 */
export function readModule(bytes) {
  const file = new Cursor(bytes.subarray(MAGIC.length));
  const sections = new Map();
  while (!file.ended) sections.set(file.byte(), file.sized());
  /** @type {<T>(id: number, readItem: (cursor: Cursor) => T) => T[]} */
  const items = (id, readItem) => {
    const cursor = new Cursor(sections.get(id) ?? Uint8Array.of(0));
    return cursor.list(() => readItem(cursor));
  };

  const typeIndices = items(SECTIONS.functions, (cursor) => cursor.number());
  const bodies = items(SECTIONS.code, (cursor) => new Cursor(cursor.sized()));
  const exports = items(SECTIONS.exports, (cursor) => {
    const name = String.fromCharCode(...cursor.sized());
    cursor.byte();
    return [name, cursor.number()];
  });
  return {
    types: items(SECTIONS.types, (cursor) => {
      cursor.byte();
      return { parameters: cursor.sized(), results: cursor.sized() };
    }),
    functions: bodies.map((body, i) => {
      const locals = body.list(() => Array(body.number()).fill(body.byte())).flat();
      const label = {};
      return { type: typeIndices[i], locals, label, code: readCode(body, [label])[0] };
    }),
    table: items(SECTIONS.elements, (cursor) => {
      cursor.byte();
      readAddress(cursor);
      return cursor.list(() => cursor.number());
    }).flat(),
    entry: Object.fromEntries(exports).kt_pack_play,
    stackTop: items(SECTIONS.globals, (cursor) => {
      cursor.take(2);
      return readAddress(cursor);
    })[0],
    segments: items(SECTIONS.data, (cursor) => {
      cursor.byte();
      return { address: readAddress(cursor), bytes: cursor.sized() };
    }),
  };
}

/** @param {number[]} locals */
function writeLocals(locals) {
  const starts = locals.flatMap((type, i) => (type === locals[i - 1] ? [] : [i]));
  return list(
    starts.map((at, i) => [...number((starts[i + 1] ?? locals.length) - at), locals[at]]),
  );
}

/** Numbers things in the order in which they are first asked for. */
class Numbering {
  /** @type {number[]} */
  used = [];

  /** @param {number} index */
  of(index) {
    if (!this.used.includes(index)) this.used.push(index);
    return this.used.indexOf(index);
  }
}

/**
 * The entry is exported as `p` and the memory as `m`.
 * @param {Module} module
 * @param {number} pages of memory at the start
 */
export function writeModule({ types, functions, table, entry, stackTop, segments }, pages) {
  const kept = functions.filter((one) => one !== undefined);
  const keptIndices = new Map(kept.map((one, i) => [functions.indexOf(one), i]));
  /** @param {number} index */
  const functionIndex = (index) => keptIndices.get(index) ?? 0;
  const typeIndices = new Numbering();
  const signatures = kept.map(({ type }) => number(typeIndices.of(type)));
  const bodies = kept.map(({ locals, label, code }) => {
    const renumbered = rewrite(code, (instruction, out) => {
      const { op, index = 0 } = instruction;
      if (op === CALL) instruction.index = functionIndex(index);
      if (op === CALL_INDIRECT) instruction.index = typeIndices.of(index);
      out.push(instruction);
    });
    return sized(writeCode([renumbered], [label], writeLocals(locals)));
  });

  const ops = new Set(kept.flatMap(({ code }) => everyInstruction(code).map(({ op }) => op)));
  const pointers = table.slice(0, table.findLastIndex((index) => functions[index]) + 1);
  const hasTable = ops.has(CALL_INDIRECT);
  const hasStack = ops.has(GLOBAL_GET) || ops.has(GLOBAL_SET);
  const elements = list(pointers.map((index) => number(functionIndex(index))));
  /** @type {Record<keyof SECTIONS, number[][]>} */
  const contents = {
    types: typeIndices.used.map((i) => [
      FUNCTION_TYPE,
      ...sized(types[i].parameters),
      ...sized(types[i].results),
    ]),
    functions: signatures,
    table: hasTable ? [[FUNCTION_REFERENCE, 0, ...number(pointers.length + 1)]] : [],
    memory: [[0, ...number(pages)]],
    globals: hasStack ? [[I32, 1, ...writeAddress(stackTop)]] : [],
    exports: [
      [...sized(['m'.charCodeAt(0)]), EXPORTS_MEMORY, 0],
      [...sized(['p'.charCodeAt(0)]), EXPORTS_FUNCTION, ...number(functionIndex(entry))],
    ],
    elements: hasTable ? [[0, ...writeAddress(1), ...elements]] : [],
    code: bodies,
    data: segments.map(({ address, bytes }) => [0, ...writeAddress(address), ...sized(bytes)]),
  };
  const sections = Object.entries(SECTIONS).flatMap(([name, id]) => {
    const items = contents[/** @type {keyof SECTIONS} */ (name)];
    return items.length ? [[id, ...sized(list(items))]] : [];
  });
  return joinBytes([MAGIC, ...sections].map((bytes) => Uint8Array.from(bytes)));
}
