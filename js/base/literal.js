// Finds the data in JSON, JavaScript or C without running any of it. Lists, objects and C
// initialisers become plain values. Whatever is not data becomes a Code, so that it is an error only
// where data is wanted.

import { KilotoneError } from './error.js';
import { MAX_NESTING, MAX_TEXT_VALUES } from './limits.js';
import { Names } from './names.js';
import { isName, isNumber, isString, numberIn, stringIn, Tokens } from './tokens.js';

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

// Names can stand for each other's data over and over. Past this many values in all, they do not.
const MOST_REPEATED_VALUES = 4 * MAX_TEXT_VALUES;

// Minifiers give the same short names to many variables, and nearly all that hold numbers change.
const SHORTEST_NAME_OF_A_NUMBER = 3;

/** An expression or a statement. */
export class Code {
  #tokens;
  #start;
  /** The bracketed parts in it. @type {unknown[]} */
  parts = [];
  /** If it is only a name, or `...` and a list: the data that it stands for. @type {unknown} */
  meaning;
  isSpread = false;
  /** If it is the parentheses of a call. @type {{ callee: string, values: unknown[] } | undefined} */
  call;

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

/** @param {unknown} value */
const meaningOf = (value) =>
  value instanceof Code && !value.isSpread ? (value.meaning ?? value) : value;

/**
 * The items of a list, with names and spreads replaced by their data. A lone spread gives the very
 * list that is spread.
 * @param {unknown[]} items
 */
function resolve(items) {
  /** @type {(item: unknown) => unknown[]} */
  const expand = (item) =>
    item instanceof Code && item.isSpread && Array.isArray(item.meaning)
      ? item.meaning
      : [meaningOf(item)];
  return items.length === 1 ? expand(items[0]) : items.flatMap(expand);
}

export class Parser {
  #tokens;
  #names = new Names();
  /** The values made so far, and those that names have stood for. */
  #count = 0;
  #repeated = 0;
  /** @type {Map<string, { value: unknown, size: number }>} */
  #variables = new Map();
  /** What each list, object and call is assigned to. @type {Map<unknown, string>} */
  nameOf = new Map();

  /** @param {string} text */
  constructor(text) {
    this.#tokens = new Tokens(text, (token, next) => this.#names.pass(token, next));
  }

  /** Yields each outermost bracketed part of the text. */
  *literals() {
    while (this.#tokens.token) {
      const part = this.#step(0);
      if (part) yield part;
    }
  }

  /** Passes a token of code, or returns a bracketed part. @param {number} depth */
  #step(depth) {
    const tokens = this.#tokens;
    if (CLOSERS.has(tokens.token)) return this.#brackets(depth);
    const { variable } = this.#names;
    const token = tokens.next();
    if (!variable) return undefined;
    if (isNumber(token) && this.#endsStatement() && variable.length >= SHORTEST_NAME_OF_A_NUMBER)
      this.#variables.set(variable, { value: numberIn(token), size: 1 });
    else this.#variables.delete(variable);
    return undefined;
  }

  /** Whether the value that was just read is the whole of its expression. */
  #endsStatement() {
    const { token } = this.#tokens;
    return token === ';' || VALUE_ENDS.has(token) || isName(token);
  }

  /** The data that a name was last given. @param {string} name */
  #lookUp(name) {
    const { value, size = 0 } = this.#variables.get(name) ?? {};
    this.#repeated += size;
    return this.#repeated <= MOST_REPEATED_VALUES ? value : undefined;
  }

  /**
   * The value that starts here, or undefined if none does.
   * @param {number} depth
   * @returns {unknown}
   */
  #operand(depth) {
    const tokens = this.#tokens;
    if (tokens.token === '(') {
      const inside = this.#brackets(depth);
      // In C, a type in parentheses comes before the initialiser.
      return /** @type {string} */ (tokens.token) === '{' ? this.#brackets(depth) : inside;
    }
    if (CLOSERS.has(tokens.token)) return this.#brackets(depth);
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
   * @param {number} depth
   * @param {{ start: number, token: string }} first its first token
   * @param {unknown} operand what has been read so far
   */
  #finish(depth, first, operand) {
    const tokens = this.#tokens;
    const isOver = () => VALUE_ENDS.has(tokens.token);
    // TypeScript's `as const` changes nothing.
    const isCast = operand !== undefined && tokens.skip('as');
    if (isCast && isName(tokens.token)) tokens.next();
    if (operand !== undefined && isOver()) return operand;
    const code = new Code(tokens, first.start);
    if (typeof operand === 'object') code.parts.push(operand);
    if (isOver()) code.meaning = this.#lookUp(first.token);
    while (!isOver()) {
      const part = this.#step(depth);
      if (part) code.parts.push(part);
    }
    if (isCast) code.meaning = operand;
    return code;
  }

  /** @param {number} depth */
  #value(depth) {
    const { start, token } = this.#tokens;
    return this.#finish(depth, { start, token }, this.#operand(depth));
  }

  /** @param {number} depth */
  #spread(depth) {
    const tokens = this.#tokens;
    const code = new Code(tokens, tokens.start);
    while (tokens.skip('.'));
    const value = this.#value(depth);
    return Object.assign(code, { parts: [value], meaning: meaningOf(value), isSpread: true });
  }

  /**
   * One item in brackets: a value, `key: value`, or C's `.key = value`.
   * @param {number} depth
   * @param {boolean} mayHaveKey
   * @returns {[unknown, string?]}
   */
  #item(depth, mayHaveKey) {
    const tokens = this.#tokens;
    const { start } = tokens;
    if (tokens.text.startsWith('...', start)) return [this.#spread(depth)];
    const designated = mayHaveKey && tokens.skip('.');
    const { token } = tokens;
    const operand = this.#operand(depth);
    if (!mayHaveKey || !tokens.skip(designated ? '=' : ':'))
      return [this.#finish(depth, { start, token }, designated ? undefined : operand)];
    return [meaningOf(this.#value(depth)), isString(token) ? stringIn(token) : token];
  }

  /** A value takes far more memory than its text. */
  #countValue() {
    if (++this.#count <= MAX_TEXT_VALUES) return;
    throw new KilotoneError('limit', `it holds more than the limit of ${MAX_TEXT_VALUES} values`);
  }

  /** Reads from a bracket to its partner. @param {number} depth */
  #contents(depth) {
    const tokens = this.#tokens;
    const { start } = tokens;
    const opener = tokens.next();
    const opened = () => `the ${opener} at ${tokens.placeOf(start)}`;
    if (depth >= MAX_NESTING)
      throw new KilotoneError(
        'limit',
        `${opened()} is nested deeper than the limit of ${MAX_NESTING}`,
      );
    /** @type {unknown[]} */
    const values = [];
    /** @type {[string, unknown][]} */
    const fields = [];
    this.#countValue();
    while (!tokens.skip(/** @type {string} */ (CLOSERS.get(opener)))) {
      this.#countValue();
      if (!tokens.token)
        throw new KilotoneError('truncated', `the text is cut short: ${opened()} is not closed`);
      if (tokens.skip(',')) {
        values.push(null);
      } else if (VALUE_ENDS.has(tokens.token)) {
        const place = tokens.placeOf(tokens.start);
        throw new KilotoneError('syntax', `${place}: unexpected ${tokens.token} after ${opened()}`);
      } else {
        const [value, key] = this.#item(depth + 1, opener === '{');
        if (key === undefined) values.push(value);
        else fields.push([key, value]);
        tokens.skip(',');
      }
    }
    return { values, fields };
  }

  /**
   * @param {number} depth
   * @returns {object}
   */
  #brackets(depth) {
    const { start, token: opener } = this.#tokens;
    const { name, variable, callee, isIndirect } = this.#names;
    const before = this.#count + this.#repeated;
    const { values, fields } = this.#contents(depth);
    const hasCode = values.some((value) => value instanceof Code);
    /** @type {object} */
    let result = values;
    if (opener === '(' || (opener === '{' && hasCode)) {
      const code = new Code(this.#tokens, start);
      code.parts = fields.length ? [...values, Object.fromEntries(fields)] : values;
      if (opener === '(' && callee)
        code.call = { callee, values: resolve(values.slice(isIndirect ? 1 : 0)) };
      result = code;
    } else if (opener === '{') {
      if (fields.length || !values.length) result = Object.fromEntries(fields);
    } else if (hasCode) {
      // A list that a program works out is none of ours, whatever some of its names stand for.
      const resolved = resolve(values);
      if (!resolved.some((value) => value instanceof Code)) result = [...resolved];
    }
    if (name !== undefined) this.nameOf.set(result, name);
    const isData = !(result instanceof Code) && values.length + fields.length > 0;
    const size = this.#count + this.#repeated - before;
    if (variable && isData && this.#endsStatement())
      this.#variables.set(variable, { value: result, size });
    else if (variable) this.#variables.delete(variable);
    return result;
  }
}
