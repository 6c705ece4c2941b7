// Helps to write short JavaScript from readable templates.

/** @typedef {string | number} Term an expression, or a value that is known already */

// The letters that the kept words use most come first, as they have the shortest codes in a zip.
const LETTERS = 'etarnolfhciusAMCDFBwgypdmbvkxjqzEGHIJKLNOPQRSTUVWXYZ_$';

/** The globals that generated code may use. */
export const KEPT_GLOBALS = `Array BigInt Date Infinity Math NaN Promise WebAssembly setTimeout
  Float32Array Float64Array Int8Array Int16Array Int32Array Uint8Array Uint16Array Uint32Array`;
const KEYWORDS =
  'async await break continue do else for function if in let new of return while yield';
const KEPT_WORDS = new Set(`${KEPT_GLOBALS} ${KEYWORDS}`.split(/\s+/));

/** @param {number} value */
export function literal(value) {
  if (value === Infinity) return '1e999';
  const plain = String(value).replace(/^(-?)0\./, '$1.');
  return /^-?\d+000$/.test(plain) ? plain.replace(/0+$/, (zeros) => `e${zeros.length}`) : plain;
}

/** @param {Term} term */
export const write = (term) => (typeof term === 'number' ? literal(term) : term);

/**
 * A tag for templates of code, in which `false` is nothing.
 * @param {TemplateStringsArray} texts
 * @param {(Term | false)[]} terms
 */
export const code = (texts, ...terms) =>
  String.raw(texts, ...terms.map((term) => (term === false ? '' : write(term))));

/** @param {Term[]} terms */
export function sum(...terms) {
  let known = 0;
  for (const term of terms) if (typeof term === 'number') known += term;
  const unknown = terms.filter((term) => typeof term === 'string');
  if (!unknown.length) return known;
  return [...unknown, ...(known ? [literal(known)] : [])].join('+').replaceAll('+-', '-');
}

/** @param {Term[]} terms none of them a sum, unless it is in parentheses */
export function product(...terms) {
  if (terms.includes(0)) return 0;
  const factors = terms.filter((term) => term !== 1);
  return factors.length > 1 ? factors.map(write).join('*') : (factors[0] ?? 1);
}

/** @param {Term} term */
export const grouped = (term) => (/^[\w.]+$/.test(write(term)) ? term : `(${write(term)})`);

/**
 * @param {Term} condition
 * @param {Term} ifSo
 * @param {Term} ifNot
 */
export function choice(condition, ifSo, ifNot) {
  if (typeof condition === 'number') return condition ? ifSo : ifNot;
  return code`(${condition} ? ${ifSo} : ${ifNot})`;
}

/**
 * Picks a term by a whole number, and holds only those that are ever picked.
 * @param {Term} rank
 * @param {number[]} ranks that it may have
 * @param {Term[]} terms for every rank
 * @returns {Term}
 */
export function byRank(rank, ranks, terms) {
  const [least = 0, ...others] = ranks.toSorted((a, b) => a - b);
  if (!others.length) return terms[least];
  return code`${rank} ${least > 0 && `> ${least}`} ? ${byRank(rank, others, terms)} : ${terms[least]}`;
}

/** The variables that some code declares. */
export class Locals {
  /** @param {string[]} declarations */
  constructor(...declarations) {
    this.declarations = declarations;
  }

  /** @param {string[]} declarations */
  declare(...declarations) {
    this.declarations.push(...declarations);
  }

  /** A number needs no variable. @type {(name: string, value: Term) => Term} */
  add(name, value) {
    if (typeof value === 'number') return value;
    this.declare(`${name} = ${value}`);
    return name;
  }

  write() {
    return `let ${this.declarations};`;
  }
}

/**
 * A string literal in ASCII that can neither end a script tag nor open one.
 * @param {string} text
 */
export function stringLiteral(text) {
  /** @param {string} character */
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return JSON.stringify(text).replace(/[^ -~]|<(?=\/|!|script)/gi, escaped);
}

const NAME = /(?<![\w.])[a-z]\w*|(?<=\.\.\.)[a-z]\w*/gi;
const STRING = /("[^"\\]*(?:\\.[^"\\]*)*")/;

/** The variables in some code, the most used first. @param {string} source */
export function namesIn(source) {
  /** @type {Map<string, number>} */
  const uses = new Map();
  const outsideStrings = source.split(STRING).filter((_, i) => i % 2 === 0);
  for (const name of outsideStrings.join(' ').match(NAME) ?? []) {
    if (!KEPT_WORDS.has(name)) uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  return [...uses].sort((a, b) => b[1] - a[1]).map(([name]) => name);
}

/** For code without strings. @type {(source: string, names: Map<string, string>) => string} */
export const renamed = (source, names) => source.replace(NAME, (name) => names.get(name) ?? name);

/** @type {(letters: string[], rank: number) => string} */
const nameOfRank = (letters, rank) => letters[rank] ?? `${letters[0]}${rank - letters.length}`;

/**
 * Gives each variable one letter, and drops the spaces. Strings must be in double quotes.
 * @param {string} source
 * @param {string[]} [shared] variables that get the same letters in any code with the same list
 */
export function shorten(source, shared = []) {
  const sharedLetters = [...LETTERS.replace(/[^A-Z]/g, '')].slice(0, shared.length);
  const letters = [...LETTERS].filter((letter) => !sharedLetters.includes(letter));
  const own = namesIn(source).filter((name) => !shared.includes(name));
  const shortNames = new Map([
    ...shared.map((name, rank) => /** @type {const} */ ([name, nameOfRank(sharedLetters, rank)])),
    ...own.map((name, rank) => /** @type {const} */ ([name, nameOfRank(letters, rank)])),
  ]);
  /** @param {string} text */
  const shortened = (text) =>
    text
      .replace(NAME, (name) => shortNames.get(name) ?? name)
      .replace(/\s+/g, ' ')
      .replace(/(?<![\w$]) (?![+-])|(?<![+-]) (?![\w$])|(?<=\+) (?!\+)|(?<=-) (?!-)/g, '')
      .replace(/;+}/g, '}');
  return source
    .split(STRING)
    .map((text, i) => (i % 2 ? text : shortened(text)))
    .join('');
}
