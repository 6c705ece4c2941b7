// Checks on values from outside. Each returns the value, or throws an error that names its place.

import { KilotoneError } from './error.js';

/** A value as a message shows it. @param {unknown} value */
export function show(value) {
  if (Array.isArray(value)) return 'a list';
  if (ArrayBuffer.isView(value)) return 'raw bytes';
  if (typeof value === 'string') return JSON.stringify(value.slice(0, 40));
  const text = value instanceof Object && value.toString instanceof Function ? `${value}` : '';
  return Object(value) === value ? text.replace(/^(\[object.*)?$/, 'an object') : String(value);
}

/**
 * @param {unknown} value
 * @param {string} place
 * @param {string} expected
 * @param {import('./error.js').ErrorCode} [code]
 */
export function wrongValue(value, place, expected, code = 'invalid') {
  return new KilotoneError(code, `${place} is ${show(value)}; expected ${expected}`);
}

/**
 * @param {unknown} value
 * @param {string} place
 * @param {number} least
 * @param {number} most
 * @param {import('./error.js').ErrorCode} [code]
 */
export function checkNumber(value, place, least, most, code) {
  // Adding 0 turns -0 into 0, which is what every written form gives back.
  if (typeof value === 'number' && value >= least && value <= most) return value + 0;
  throw wrongValue(value, place, `a number from ${least} to ${most}`, code);
}

/** @type {typeof checkNumber} */
export function checkInteger(value, place, least, most, code) {
  if (typeof value === 'number' && value % 1)
    throw wrongValue(value, place, 'a whole number', code);
  return checkNumber(value, place, least, most, code);
}

/**
 * A hole, null or 0 is an empty list. The copy that is returned has no holes.
 * @param {unknown} value
 * @param {string} place
 * @param {number} most
 * @param {string} things what the list holds, in the plural
 * @returns {unknown[]}
 */
export function checkList(value, place, most, things) {
  const list = value || [];
  if (!Array.isArray(list)) throw wrongValue(value, place, `a list of ${things}`);
  if (list.length > most) {
    throw new KilotoneError('limit', `${place} has ${list.length} ${things}; the limit is ${most}`);
  }
  return [...list];
}

/**
 * @param {unknown} value
 * @returns {value is Record<string, unknown>}
 */
export function isRecord(value) {
  const prototype =
    typeof value === 'object' && value ? Object.getPrototypeOf(value) : Array.prototype;
  return !prototype || !Object.getPrototypeOf(prototype);
}

/**
 * An object with no fields but these, so that a misspelt one is not lost in silence.
 * @param {unknown} value
 * @param {string} place
 * @param {readonly string[]} fields
 */
export function checkRecord(value, place, fields) {
  if (!isRecord(value)) throw wrongValue(value, place, 'an object');
  const unknown = Object.keys(value).find((key) => !fields.includes(key));
  if (unknown !== undefined) {
    const known = fields.join(', ');
    throw new KilotoneError('invalid', `${place} has no field ${show(unknown)}; it has ${known}`);
  }
  return value;
}

/**
 * @param {unknown} value
 * @param {string} place
 * @param {number} most characters
 */
export function checkText(value, place, most) {
  if (typeof value === 'string' && value.length <= most) return value;
  throw wrongValue(value, place, `text of up to ${most} characters`);
}

/**
 * @param {unknown} version
 * @param {string} what
 * @param {number} current
 */
export function checkVersion(version, what, current) {
  if (typeof version === 'number' && version > current) {
    throw new KilotoneError(
      'newer-version',
      `${what} is of version ${version}, from a newer kilotone; this one reads up to ${current}`,
    );
  }
  return checkInteger(version, `the version of ${what}`, 1, current);
}
