// Cuts JSON, JavaScript or C into tokens, roughly: well enough to find the brackets and the data.

const SPACE = /\s+|\/\/.*|\/\*[^]*?(?:\*\/|$)/y;
const TOKEN = /\.?\d(?:[eE][+-]\d|[\w.]){0,400}|[\p{L}_$][\p{L}\d_$]{0,400}|[^]/uy;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/[\\\n]){1,200}\//y;

/** @param {string} token */
export const isString = (token) => token.length > 1 && `"'\``.includes(token[0]);
/** @param {string} token */
export const isNumber = (token) => /^\.?\d/.test(token);
/** @param {string} token */
export const isName = (token) => /^[\p{L}_$]/u.test(token);

/** @param {string} token */
export function numberIn(token) {
  if (/^0[0-7]+$/.test(token)) return Number.parseInt(token, 8);
  const plain = Number(token);
  return Number.isNaN(plain) ? Number(token.replace(/_|[ulf]{1,3}$/gi, '')) : plain;
}

/** @param {string} token */
export function stringIn(token) {
  /** @type {Record<string, string>} */
  const named = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f' };
  return token
    .slice(1, -1)
    .replace(/\\(?:u([\da-f]{4})|x([\da-f]{2})|([^]))/gi, (_, wide, narrow, letter) =>
      letter ? (named[letter] ?? letter) : String.fromCharCode(Number.parseInt(wide ?? narrow, 16)),
    );
}

export class Tokens {
  #onToken;
  #end = 0;
  /** For each kind of quote, the place up to which none is closed. @type {Record<string, number>} */
  #unclosedUntil = { '"': 0, "'": 0, '`': 0 };
  /** The current token, or '' at the end. */
  token = '';
  start = 0;

  /**
   * @param {string} text
   * @param {(token: string, next: string) => void} onToken is told of each one that is passed
   */
  constructor(text, onToken) {
    this.#onToken = onToken;
    this.text = text;
    this.next();
  }

  /** Returns the current token and moves on. */
  next() {
    const previous = this.token;
    while (this.#match(SPACE));
    this.start = this.#end;
    const first = this.text[this.start];
    // A slash after an operator opens a regular expression, whose brackets need not pair up.
    const isPattern = first === '/' && '(,=:[!&|?{;'.includes(previous) && this.#match(PATTERN);
    if (!isPattern && !this.#matchString(first)) this.#match(TOKEN);
    this.token = this.text.slice(this.start, this.#end);
    if (previous) this.#onToken(previous, this.token);
    return previous;
  }

  /** Moves on if the current token is this one. @param {string} token */
  skip(token) {
    return this.token === token && Boolean(this.next());
  }

  /** @param {number} offset */
  placeOf(offset) {
    let line = 1;
    let lineStart = 0;
    for (let at = 0; at < offset; at++) {
      if (this.text[at] === '\n') [line, lineStart] = [line + 1, at + 1];
    }
    return `line ${line}, column ${offset - lineStart + 1}`;
  }

  /** @param {RegExp} pattern */
  #match(pattern) {
    pattern.lastIndex = this.#end;
    const matched = pattern.test(this.text);
    if (matched) this.#end = pattern.lastIndex;
    return matched;
  }

  /** A quote that is never closed, such as an apostrophe in prose, is a token by itself.
   * @param {string} quote */
  #matchString(quote) {
    const { text, start } = this;
    if (!(start >= this.#unclosedUntil[quote])) return false;
    let at = start + 1;
    while (at < text.length && text[at] !== quote && (text[at] !== '\n' || quote === '`')) {
      at += text[at] === '\\' ? 2 : 1;
    }
    if (text[at] === quote) this.#end = at + 1;
    else this.#unclosedUntil[quote] = at;
    return text[at] === quote;
  }
}
