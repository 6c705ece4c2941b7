// Lists the values in a text that might be pieces.

import { isRecord } from './check.js';
import { KilotoneError } from './error.js';
import { Code, parseLiterals } from './literal.js';

/**
 * @typedef {object} Literal
 * @property {any} value a list or an object; of a call, the list of its arguments
 * @property {string} [name] of the variable or property that it is assigned to
 * @property {string} [callee] the name of the function, if it is a call
 */

/** @param {unknown} value */
const looksLikeSong = (value) =>
  Array.isArray(value) && typeof value[0] === 'number' && Array.isArray(value[1]);

/**
 * Only songs are looked for inside a list, so that a part of a damaged song never passes for a piece.
 * @param {unknown} value
 * @param {unknown[]} found
 */
function collect(value, found) {
  if (value instanceof Code) {
    for (const part of value.parts) collect(part, found);
  } else if (Array.isArray(value)) {
    found.push(value);
    for (const item of value) if (looksLikeSong(item)) found.push(item);
  } else if (isRecord(value)) {
    found.push(value);
    if ('engine' in value || 'instrument' in value || 'synth' in value) return;
    for (const field of Object.values(value)) collect(field, found);
  }
}

/**
 * @param {string} text
 * @returns {{ values: unknown[], error?: KilotoneError }} with the error that ended the search, if any
 */
export function valuesInText(text) {
  /** @type {unknown[]} */
  const values = [];
  try {
    for (const literal of parseLiterals(text)) collect(literal, values);
    return { values };
  } catch (error) {
    if (error instanceof KilotoneError) return { values, error };
    throw error;
  }
}
