// Rows of values for generated code. A value that is the same in every row needs no column: it goes
// into the code, where a 0 or a 1 takes its feature away.

import { namesIn, write } from './code.js';

/**
 * @import { Term } from './code.js'
 * @typedef {Record<string, Term | (() => Term) | undefined>} Row a text is an expression, and a
 *   function gives one once the code is written; undefined where any value will do
 */

/**
 * The different values of a name.
 * @template {Row} R
 * @param {R[]} rows
 * @param {string} name
 */
export const valuesIn = (rows, name) =>
  /** @type {NonNullable<R[string]>[]} */ (
    [...new Set(rows.map((row) => row[name]))].filter((value) => value !== undefined)
  );

/** @param {Row[]} rows */
function namesOf(rows) {
  const names = new Set();
  for (const row of rows) for (const name in row) names.add(name);
  return /** @type {string[]} */ ([...names]);
}

/**
 * For each name, its one number or else the name. One that matters nowhere is 0.
 * @param {Row[]} rows
 * @returns {Record<string, Term>}
 */
export function termsOf(rows, names = namesOf(rows)) {
  const entries = names.map((name) => {
    const [value = 0, other] = valuesIn(rows, name);
    return [name, other === undefined && typeof value === 'number' ? value : name];
  });
  return Object.fromEntries(entries);
}

/**
 * The terms that are variables, and that some code mentions.
 * @param {Record<string, Term>} terms
 * @param {string} source
 */
export function columnsIn(terms, source) {
  const mentioned = namesIn(source);
  return Object.keys(terms).filter((name) => terms[name] === name && mentioned.includes(name));
}

/** @param {Row[string]} value */
export const termOf = (value) => (typeof value === 'function' ? value() : value);

/** @type {(row: Row, columns: string[]) => string[]} */
export const cellsOf = (row, columns) => columns.map((name) => write(termOf(row[name]) ?? 0));

/**
 * What code that was written with `termsOf(rows)` needs of the rows.
 * @param {Row[]} rows
 * @param {string} source
 */
export function tableOf(rows, source) {
  const columns = columnsIn(termsOf(rows), source);
  return { columns, cells: rows.map((row) => cellsOf(row, columns)) };
}
