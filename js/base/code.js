// Helps to write short JavaScript from readable templates.

/** @typedef {string | number} Term an expression, or a value that is known already */

// The letters that the kept words use most come first, as they have the shortest codes in a zip.
const LETTERS = 'etarnolfhciusAMCDFBwgypdmbvkxjqzEGHIJKLNOPQRSTUVWXYZ_$';
const KEPT_WORDS = new Set(
  'Float32Array Math Uint8Array WebAssembly async await else for if let new of return'.split(' '),
);

/** @param {number} value */
export function literal(value) {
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

const NAME = /(?<![\w.])[a-z]\w*|(?<=\.\.\.)[a-z]\w*/gi;

/** The variables in some code, the most used first. @param {string} source */
export function namesIn(source) {
  /** @type {Map<string, number>} */
  const uses = new Map();
  for (const name of source.match(NAME) ?? []) {
    if (!KEPT_WORDS.has(name)) uses.set(name, (uses.get(name) ?? 0) + 1);
  }
  return [...uses].sort((a, b) => b[1] - a[1]).map(([name]) => name);
}

/**
 * Gives each variable one letter, and drops the spaces. The code must not hold a string.
 * @param {string} source
 */
export function shorten(source) {
  const names = namesIn(source);
  /** @param {number} rank */
  const shortName = (rank) => LETTERS[rank] ?? `e${LETTERS[rank - LETTERS.length]}`;
  return source
    .replace(NAME, (name) => (KEPT_WORDS.has(name) ? name : shortName(names.indexOf(name))))
    .replace(/\s+/g, ' ')
    .replace(/(?<![\w$]) | (?![\w$])/g, '')
    .replaceAll(';}', '}');
}
