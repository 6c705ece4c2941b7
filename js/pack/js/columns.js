// Writes one value of each of a track's notes, as an expression of `count`, the note's number.
// A note takes one character of a string. Patterns are written out, as a zip finds them again.

import { code, grouped, product, stringLiteral, sum, write } from '../../base/code.js';

/** @import { Term } from '../../base/code.js' */

// Letters have the shortest codes in a zip, since the code is made of them.
const [FIRST_LETTER, FIRST_SYMBOL, LAST_SYMBOL] = ['a', '(', '~'].map((one) => one.charCodeAt(0));
const MOST_SYMBOLS = 0xd000;

// Two values that are this near are the same, but for rounding.
const NEAR = 1e-7;

/** The largest step of which both are multiples. @type {(a: number, b: number) => number} */
const commonStep = (a, b) =>
  b < NEAR * 100 ? a : commonStep(b, Math.abs(a - b * Math.round(a / b)));

/** Without the noise that arithmetic leaves in the last digits. @param {number} value */
export const tidy = (value) => Number(value.toFixed(9));

/** @param {number[]} ranks */
function charactersOf(ranks) {
  const most = ranks.reduce((a, b) => Math.max(a, b), 0);
  const first = FIRST_LETTER + most <= LAST_SYMBOL ? FIRST_LETTER : FIRST_SYMBOL;
  const text = ranks.map((rank) => String.fromCharCode(first + rank)).join('');
  return { first, character: `${stringLiteral(text)}.charCodeAt(count)` };
}

/**
 * For numbers that lie on few enough even steps.
 * @param {Term[]} values
 * @param {Term[]} different
 */
function writeEvenlySpaced(values, different) {
  if (!different.every((value) => typeof value === 'number')) return undefined;
  const [least, ...others] = different.toSorted((a, b) => a - b);
  const span = (others.at(-1) ?? least) - least;
  const steps = span && Math.round(span / others.reduce((a, b) => commonStep(a, b - least), span));
  const step = steps ? tidy(span / steps) : 1;
  const ranks = values.map((value) => Math.round((Number(value) - least) / step));
  const isExact = ranks.every(
    (rank, i) => Math.abs(least + rank * step - Number(values[i])) < NEAR,
  );
  if (!isExact || steps > LAST_SYMBOL - FIRST_SYMBOL) return undefined;
  const { first, character } = charactersOf(ranks);
  const below = tidy(least / step);
  return Number.isInteger(below) || step === 1
    ? product(
        step === 1 ? sum(character, tidy(below - first)) : grouped(sum(character, below - first)),
        step,
      )
    : sum(product(character, step), tidy(least - first * step));
}

/**
 * Past the last value, it gives no number.
 * @param {Term[]} values
 * @returns {Term}
 */
export function writeList(values) {
  const different = [...new Set(values)];
  const plain = `[${values.map(write)}][count]`;
  if (different.length > MOST_SYMBOLS || !values.length) return plain;
  const ranks = new Map(different.map((value, rank) => [value, rank]));
  const { first, character } = charactersOf(values.map((value) => Number(ranks.get(value))));
  const coded =
    writeEvenlySpaced(values, different) ??
    code`[${different.map(write).join()}][${character} - ${first}]`;
  return String(coded).length < plain.length ? coded : plain;
}

/**
 * @param {(Term | undefined)[]} given undefined where any value will do
 * @returns {Term}
 */
export function writeColumn(given) {
  let latest = given.find((value) => value !== undefined) ?? 0;
  const values = given.map((value) => {
    latest = value ?? latest;
    return latest;
  });
  return values.every((value) => value === latest) ? latest : writeList(values);
}
