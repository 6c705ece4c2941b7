// Plain JSON values that are never changed in place, so that versions share what they have in common.

/** @typedef {(string | number)[]} Path */

/** @type {(value: number, least: number, most: number) => number} */
export const clamp = (value, least, most) => Math.max(least, Math.min(most, value));

/** @type {<T>(length: number, make: (index: number) => T) => T[]} */
export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** @type {(root: any, path: Path) => any} */
export const getIn = (root, path) => path.reduce((value, key) => value?.[key], root);

/**
 * A copy with one value replaced. `undefined` takes a field away.
 * @template T
 * @param {T} root
 * @param {Path} path
 * @param {unknown} value
 * @returns {T}
 */
export function setIn(root, [key, ...rest], value) {
  if (key === undefined) return /** @type {T} */ (value);
  /** @type {any} */
  const copy = Array.isArray(root) ? [...root] : { ...root };
  copy[key] = setIn(copy[key], rest, value);
  if (copy[key] === undefined) delete copy[key];
  return copy;
}

/** @type {(a: any, b: any) => boolean} */
export function isSame(a, b) {
  if (a === b) return true;
  if (!a || !b || typeof a !== 'object' || typeof b !== 'object') return false;
  if (Array.isArray(a)) return a.length === b.length && a.every((item, i) => isSame(item, b[i]));
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => isSame(a[key], b[key]));
}

/**
 * Works something out once for each value.
 * @template {object} Value, Result
 * @param {(value: Value) => Result} compute
 * @returns {(value: Value) => Result}
 */
export function remembered(compute) {
  const results = new WeakMap();
  return (value) => {
    if (!results.has(value)) results.set(value, compute(value));
    return results.get(value);
  };
}
