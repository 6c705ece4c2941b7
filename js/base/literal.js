// Finds the data in JSON, JavaScript or C without running any of it. Lists, objects and C
// initialisers become plain values. Whatever is not data becomes a Code, so that it is an error only
// where data is wanted.

import { KilotoneError } from './error.js';
import { MAX_NESTING, MAX_TEXT_VALUES } from './limits.js';
import { Tokens } from './tokens.js';

/** @type {Map<string, boolean | null>} */
const WORDS = new Map([
  ['null', null],
  ['NULL', null],
  ['undefined', null],
  ['true', true],
  ['false', false],
]);
const CLOSERS = new Map([
  ['[', ']'],
  ['{', '}'],
  ['(', ')'],
]);
const VALUE_ENDS = new Set([',', ']', '}', ')', '']);

/** An expression or a statement. */
export class Code {
  #tokens;
  #start;
  /** The bracketed parts in it. @type {unknown[]} */
  parts = [];

  /**
   * @param {Tokens} tokens
   * @param {number} start
   */
  constructor(tokens, start) {
    this.#tokens = tokens;
    this.#start = start;
  }

  toString() {
    const [excerpt] = this.#tokens.text.slice(this.#start, this.#start + 24).split(/[,\n]/);
    return `\`${excerpt}\` at ${this.#tokens.placeOf(this.#start)}, which is not plain data`;
  }
}

/** @param {string} token */
function numberIn(token) {
  if (/^0[0-7]+$/.test(token)) return Number.parseInt(token, 8);
  const plain = Number(token);
  return Number.isNaN(plain) ? Number(token.replace(/_|[ulf]{1,3}$/gi, '')) : plain;
}

/** @param {string} token */
function stringIn(token) {
  /** @type {Record<string, string>} */
  const named = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
  return token
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|([^]))/gi, (_, wide, narrow, letter) =>
      letter ? (named[letter] ?? letter) : String.fromCharCode(Number.parseInt(wide ?? narrow, 16)),
    );
}

/** @param {string} token */
const isString = (token) => token.length > 1 && `"'\``.includes(token[0]);
/** @param {string} token */
const isNumber = (token) => /^\.?\d/.test(token);

/**
 * The value that starts here, or undefined if none does.
 * @param {Tokens} tokens
 * @param {number} depth
 * @returns {unknown}
 */
function parseOperand(tokens, depth) {
  if (tokens.token === '(') {
    const inside = parseBrackets(tokens, depth);
    // In C, a type in parentheses comes before the initialiser.
    return /** @type {string} */ (tokens.token) === '{' ? parseBrackets(tokens, depth) : inside;
  }
  if (CLOSERS.has(tokens.token)) return parseBrackets(tokens, depth);
  if (VALUE_ENDS.has(tokens.token)) return undefined;
  const token = tokens.next();
  if (isNumber(token)) return numberIn(token);
  if (isString(token)) return stringIn(token);
  if (!isNumber(tokens.token)) return WORDS.get(token);
  // Minifiers write !0, !1 and void 0.
  const number = numberIn(tokens.next());
  return new Map(Object.entries({ '-': -number, '+': number, '!': !number, void: null })).get(
    token,
  );
}

/**
 * Reads up to the next comma or closing bracket.
 * @param {Tokens} tokens
 * @param {number} depth
 * @param {number} start
 * @param {unknown} operand what has been read so far
 */
function finishValue(tokens, depth, start, operand) {
  if (operand !== undefined && VALUE_ENDS.has(tokens.token)) return operand;
  const code = new Code(tokens, start);
  if (typeof operand === 'object') code.parts.push(operand);
  while (!VALUE_ENDS.has(tokens.token)) {
    if (CLOSERS.has(tokens.token)) code.parts.push(parseBrackets(tokens, depth));
    else tokens.next();
  }
  return code;
}

/**
 * One item in brackets: a value, `key: value`, or C's `.key = value`.
 * @param {Tokens} tokens
 * @param {number} depth
 * @param {boolean} mayHaveKey
 * @returns {[unknown, string?]}
 */
function parseItem(tokens, depth, mayHaveKey) {
  const { start } = tokens;
  const designated = mayHaveKey && tokens.skip('.');
  const { token } = tokens;
  const operand = parseOperand(tokens, depth);
  if (!mayHaveKey || !tokens.skip(designated ? '=' : ':')) {
    return [finishValue(tokens, depth, start, designated ? undefined : operand)];
  }
  const value = finishValue(tokens, depth, tokens.start, parseOperand(tokens, depth));
  return [value, isString(token) ? stringIn(token) : token];
}

/** A value takes far more memory than its text. @param {Tokens} tokens */
function countValue(tokens) {
  if (++tokens.valueCount <= MAX_TEXT_VALUES) return;
  throw new KilotoneError('limit', `it holds more than the limit of ${MAX_TEXT_VALUES} values`);
}

/**
 * @param {Tokens} tokens
 * @param {number} depth
 */
function parseBrackets(tokens, depth) {
  const { start } = tokens;
  const opener = tokens.next();
  const opened = () => `the ${opener} at ${tokens.placeOf(start)}`;
  if (depth >= MAX_NESTING) {
    throw new KilotoneError(
      'limit',
      `${opened()} is nested deeper than the limit of ${MAX_NESTING}`,
    );
  }
  /** @type {unknown[]} */
  const values = [];
  /** @type {[string, unknown][]} */
  const fields = [];
  countValue(tokens);
  while (!tokens.skip(/** @type {string} */ (CLOSERS.get(opener)))) {
    countValue(tokens);
    if (!tokens.token) {
      throw new KilotoneError('truncated', `the text is cut short: ${opened()} is not closed`);
    }
    if (tokens.skip(',')) {
      values.push(null);
    } else if (VALUE_ENDS.has(tokens.token)) {
      const place = tokens.placeOf(tokens.start);
      throw new KilotoneError('syntax', `${place}: unexpected ${tokens.token} after ${opened()}`);
    } else {
      const [value, key] = parseItem(tokens, depth + 1, opener === '{');
      if (key === undefined) values.push(value);
      else fields.push([key, value]);
      tokens.skip(',');
    }
  }
  const isCode =
    opener === '(' || (opener === '{' && values.some((value) => value instanceof Code));
  if (!isCode)
    return fields.length || (opener === '{' && !values.length)
      ? Object.fromEntries(fields)
      : values;
  const code = new Code(tokens, start);
  code.parts = fields.length ? [...values, Object.fromEntries(fields)] : values;
  return code;
}

/**
 * Yields each outermost bracketed part of the text.
 * @param {string} text
 */
export function* parseLiterals(text) {
  const tokens = new Tokens(text);
  while (tokens.token) {
    if (CLOSERS.has(tokens.token)) yield parseBrackets(tokens, 0);
    else tokens.next();
  }
}
