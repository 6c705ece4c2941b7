// Codes bytes and any JSON value. It knows no engine's fields, so no change to an engine can change
// what a link means. Every method takes what to write, or nothing to read, and returns what was coded.

import { fromBase64, toBase64 } from '../base/base64.js';
import { ATOM, BYTE, DECIMAL, hashOf, LENGTH, NUMBER, PLAIN, TooLarge, TYPE } from './model.js';
import { Damaged } from './range.js';

/** @import { Model } from './model.js' */

const [IS_NATURAL, IS_DECIMAL, IS_LIST, IS_OBJECT, IS_ATOM] = [0, 1, 2, 3, 4];

// In place of the number of a known atom.
const [END, NEW_JSON, NEW_BASE64] = [0, 1, 2];

const MAX_DEPTH = 64;
const SHORT_DECIMAL = /^(-?)(?=[\d.]{1,9}$)(\d+)\.?(\d*)$/;

/** @param {unknown} value */
function typeOf(value) {
  if (typeof value === 'number') {
    if (value >= 0 && value === (value | 0)) return IS_NATURAL;
    if (SHORT_DECIMAL.test(`${value}`)) return IS_DECIMAL;
  }
  if (Array.isArray(value)) return IS_LIST;
  return value && typeof value === 'object' ? IS_OBJECT : IS_ATOM;
}

/** Whether an atom is the usual base64 of a file. @param {unknown} atom */
const isBase64 = (atom) =>
  typeof atom === 'string' &&
  atom.length >= 32 &&
  atom.length % 4 === 0 &&
  /^[a-z\d+/]+=?=?$/i.test(atom) &&
  toBase64(fromBase64(atom)) === atom;

/** @param {Uint8Array} bytes */
function parseJson(bytes) {
  try {
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new Damaged();
  }
}

/** What came so many places before, or 0. @type {(history: number[], places: number) => number} */
export const back = (history, places) =>
  places > history.length ? 0 : history[history.length - places];

/** Guesses that what followed the last time that things looked like this follows again. */
export class Repeats {
  /** @type {number[]} */
  history = [];
  /** @type {Map<number, number>} */
  #lastSeen = new Map();
  #next = 0;

  get guess() {
    return this.history[this.#next] ?? 0;
  }

  /**
   * @param {number} value
   * @param {number} key how things look after it
   */
  add(value, key) {
    this.#next =
      this.#next && this.guess === value ? this.#next + 1 : (this.#lastSeen.get(key) ?? 0);
    this.#lastSeen.set(key, this.history.push(value));
  }
}

export class Values {
  #model;
  /** Keys, texts and what else is coded as text, each only once. @type {unknown[]} */
  #atoms = [undefined, undefined, undefined];
  /** @type {number[]} */
  #numbers = [];
  /** @type {Map<number, number>} */
  #lastByName = new Map();
  #bytes = new Repeats();

  /** @param {Model} model */
  constructor(model) {
    this.#model = model;
  }

  /** @param {Uint8Array} [given] */
  bytes(given) {
    const { history } = this.#bytes;
    const start = history.length;
    const length = this.#model.number(PLAIN, given?.length, [0]);
    for (let i = 0; i < length; i++) {
      const orders = [back(history, 1)];
      for (let n = 1; n < 6; n++) orders.push(hashOf(orders[n - 1], back(history, n + 1)));
      const [one, two, three, four, , six] = orders;
      // Binary files have fields of 2 and 4 bytes.
      const columns = [hashOf(back(history, 2)), hashOf(back(history, 4), back(history, 8))];
      const contexts = [one, two, three, four, six, ...columns];
      const byte = this.#model.number(BYTE, given?.[i], contexts, [this.#bytes.guess]);
      this.#bytes.add(byte, hashOf(four, byte));
    }
    return Uint8Array.from(history.slice(start));
  }

  /**
   * @param {number} field
   * @param {number | undefined} given
   * @param {number} path
   * @param {number} name
   */
  #number(field, given, path, name) {
    const last = this.#lastByName.get(hashOf(field, name)) ?? 0;
    // In a Sonant instrument, the second oscillator is six values after the first.
    const [previous, twin] = [back(this.#numbers, 1), back(this.#numbers, 6)];
    const known = [previous, previous && 1, twin, last].map((value) => hashOf(name, value));
    const number = this.#model.number(field, given, [path, name, ...known], [last, twin]);
    this.#lastByName.set(hashOf(field, name), number);
    if (field === NUMBER) this.#numbers.push(number);
    return number;
  }

  /**
   * @param {unknown} given nothing for the end of an object
   * @param {number} path
   * @param {number} name
   * @returns {number} its place in #atoms
   */
  #atom(given, path, name) {
    let index = this.#atoms.indexOf(given);
    if (index < 0) index = isBase64(given) ? NEW_BASE64 : NEW_JSON;
    index = this.#model.number(ATOM, index, [path, name]);
    if (index >= this.#atoms.length) throw new Damaged();
    if (index !== NEW_JSON && index !== NEW_BASE64) return index;
    const atom =
      index === NEW_JSON
        ? parseJson(this.bytes(new TextEncoder().encode(JSON.stringify(given))))
        : toBase64(this.bytes(fromBase64(`${given ?? ''}`)));
    return this.#atoms.push(atom) - 1;
  }

  /**
   * @param {unknown} given
   * @param {number} path
   * @param {number} name
   */
  #decimal(given, path, name) {
    const [, minus = '', whole = '', fraction = ''] = SHORT_DECIMAL.exec(`${given}`) ?? [];
    const form = this.#number(DECIMAL, 2 * fraction.length + minus.length, path, name);
    const digits = this.#number(NUMBER, Number(whole + fraction), path, hashOf(name, form));
    return Number(`${form % 2 ? '-' : ''}${digits}e-${form >>> 1}`);
  }

  /**
   * @param {any} given
   * @param {number} path stands for the keys that lead to it
   * @param {number} name stands for the last of them
   * @param {number} index its place in a list
   * @returns {any}
   */
  value(given, path, name = path, index = 0, depth = 0) {
    if (depth > MAX_DEPTH) throw new TooLarge();
    const [ownPath, ownName] = [hashOf(path, index), hashOf(name, index)];
    const type = this.#model.number(TYPE, typeOf(given), [path, name, ownName]);
    if (type === IS_NATURAL) return this.#number(NUMBER, given, ownPath, ownName);
    if (type === IS_DECIMAL) return this.#decimal(given, ownPath, ownName);
    if (type === IS_ATOM) return this.#atoms[this.#atom(given, ownPath, ownName)];
    const parts = [];
    if (type === IS_LIST) {
      const length = this.#number(LENGTH, given?.length, path, name);
      for (let i = 0; i < length; i++) {
        parts.push(this.value(given?.[i], hashOf(path), hashOf(name), i, depth + 1));
      }
      return parts;
    }
    if (type !== IS_OBJECT) throw new Damaged();
    const keys = Object.keys(given ?? {}).filter((key) => given[key] !== undefined);
    for (let atom = END; ; ) {
      atom = this.#atom(keys[parts.length], hashOf(path, atom, 1), hashOf(atom));
      if (atom === END) return Object.fromEntries(parts);
      const key = this.#atoms[atom];
      if (typeof key !== 'string') throw new Damaged();
      parts.push([key, this.value(given?.[key], hashOf(path, atom), hashOf(atom), 0, depth + 1)]);
    }
  }
}
