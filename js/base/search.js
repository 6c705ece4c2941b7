// Lists the lists, objects and calls in a text that might be pieces.

import { isRecord } from './check.js';
import { KilotoneError } from './error.js';
import { Code, Parser } from './literal.js';

/**
 * `f(...list)`, `f(list)` and `f.apply(x, list)` all give the list itself, with f among its callees.
 * @typedef {object} Literal
 * @property {any} value a list or an object
 * @property {string} [name] of the variable, property or function that it belongs to
 * @property {string[]} callees the functions that receive it
 * @property {object} [holder] the list or object that it is in
 * @property {boolean} [isArguments] whether it is written as the arguments of a call
 */

/** @param {unknown} value */
const isFlat = (value) => Array.isArray(value) && !value.some((item) => Array.isArray(item));

/**
 * What may be searched inside a value that is no piece. A list of lists gives only its own items,
 * and flat ones only if all are, so that a part of a damaged song does not pass for a piece.
 * @param {unknown} value
 * @param {boolean} isItem
 */
function partsOf(value, isItem) {
  if (value instanceof Code) return value.parts;
  if (!Array.isArray(value)) return Object.values(/** @type {object} */ (value));
  const isTable = value.every((item) => !Array.isArray(item) || isFlat(item));
  return value.filter((item) => !Array.isArray(item) || (!isItem && (isTable || !isFlat(item))));
}

/**
 * A call may come long after the list that it is given, so all are noted first.
 * @param {unknown[]} roots
 */
function calleesIn(roots) {
  /** @type {Map<unknown, Set<string>>} */
  const callees = new Map();
  for (const part of nestedIn(roots)) {
    if (!(part instanceof Code && part.call)) continue;
    const { callee, values } = part.call;
    const given = values.length === 1 && Array.isArray(values[0]) ? values[0] : values;
    callees.set(given, (callees.get(given) ?? new Set()).add(callee));
  }
  return callees;
}

/**
 * These values and all the lists, objects and code in them, each once.
 * @param {unknown[]} values
 */
export function nestedIn(values) {
  const found = new Set(values);
  for (const value of found) {
    for (const part of value instanceof Code ? value.parts : Object.values(Object(value)))
      if (part && typeof part === 'object') found.add(part);
  }
  return found;
}

/**
 * Offers the literals of a text in order of appearance, and looks no further into one that is taken.
 * @param {string} text
 * @param {(literal: Literal) => boolean} take
 * @returns {KilotoneError | undefined} the error that ended the search, if any
 */
export function searchText(text, take) {
  const parser = new Parser(text);
  const roots = [];
  let error;
  try {
    for (const root of parser.literals()) roots.push(root);
  } catch (thrown) {
    if (!(thrown instanceof KilotoneError)) throw thrown;
    error = thrown;
  }
  const callees = calleesIn(roots);
  const seen = new Set();

  /** @type {(value: unknown, holder?: object, outerName?: string) => void} */
  function visit(value, holder, outerName) {
    if (!(value instanceof Code || Array.isArray(value) || isRecord(value)) || seen.has(value))
      return;
    seen.add(value);
    const name = parser.nameOf.get(value) ?? outerName;
    const isArguments = value instanceof Code;
    const data = isArguments ? value.call?.values : value;
    // Arguments that are a list spread out are offered as that list.
    const isList =
      isArguments && value.parts.some((part) => part instanceof Code && part.meaning === data);
    const literal = {
      value: data,
      name,
      callees: [...(callees.get(data) ?? [])],
      isArguments,
      holder,
    };
    if (data && !isList && take(literal)) return;
    for (const part of partsOf(value, Array.isArray(holder)))
      visit(part, isArguments ? undefined : value, name);
  }
  for (const root of roots) visit(root);
  return error;
}
