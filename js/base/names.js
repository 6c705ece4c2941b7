// Follows the tokens of a program, to know what the data at each place is called and who receives it.

import { isName, isNumber, isString, stringIn } from './tokens.js';

const OPENERS = new Set(['[', '{', '(']);
const CLOSERS = new Set([']', '}', ')']);
const DECLARERS = new Set(['const', 'let', 'var', 'readonly', 'private', 'public', 'static']);
const STATEMENTS = new Set(['if', 'for', 'while', 'switch', 'catch', 'function', 'return']);

export class Names {
  /** The variable, property or function that the current place belongs to. @type {string | undefined} */
  name;
  /** The name before `=`, just after that. @type {string | undefined} */
  variable;
  /** The three tokens that were passed last, the latest first. */
  #last = ['', '', ''];
  /** A name whose TypeScript type is being passed. @type {string | undefined} */
  #typed;
  /** How many brackets are open around the declaration that is being passed, or -1. */
  #declarationDepth = -1;
  /** For each open bracket. @type {{ name?: string, callee?: string }[]} */
  #outer = [];

  /** The function that a parenthesis here would call. Of `f.apply` and `f.call`, it is f. */
  get callee() {
    const [last, dot, owner] = this.#last;
    if (!isName(last) || STATEMENTS.has(last)) return undefined;
    return this.isIndirect && dot === '.' ? owner : last;
  }

  /** Whether the first argument of that call would be its `this`. */
  get isIndirect() {
    const [last, dot] = this.#last;
    return dot === '.' && (last === 'apply' || last === 'call');
  }

  /**
   * @param {string} token
   * @param {string} next
   */
  pass(token, next) {
    const [last, second] = this.#last;
    const isDeclaring = this.#declarationDepth === this.#outer.length;
    if (DECLARERS.has(token)) this.#declarationDepth = this.#outer.length;
    else if (isDeclaring && (token === ';' || CLOSERS.has(token))) this.#declarationDepth = -1;
    this.variable = undefined;
    if (OPENERS.has(token)) {
      if (second === 'function' && isName(last)) this.name = last;
      this.#outer.push({ name: this.name, callee: token === '(' ? this.callee : undefined });
    } else if (CLOSERS.has(token)) {
      const { name, callee } = this.#outer.pop() ?? {};
      this.name = callee && next === '{' ? callee : name;
    } else if (token === '=' && next !== '=' && next !== '>') {
      this.#assign(last, second);
    } else if (token === ':' && (DECLARERS.has(second) || (second === ',' && isDeclaring))) {
      this.#typed = last;
    } else if (token === ':' && (second === '{' || second === ',')) {
      this.name = isString(last) ? stringIn(last) : last;
    }
    if (token === ';') this.#typed = undefined;
    // Without a semicolon, a name straight after a value starts a statement.
    const endsValue = CLOSERS.has(token) || isNumber(token) || isString(token);
    if (token === ',' || token === ';' || (endsValue && isName(next)))
      this.name = this.#outer.at(-1)?.name;
    this.#last = [token, last, second];
  }

  /** @type {(last: string, second: string) => void} */
  #assign(last, second) {
    const key = last === ']' && isString(second) ? stringIn(second) : undefined;
    const name = this.#typed ?? (isName(last) ? last : key);
    if (name === undefined) return;
    this.name = name;
    if (this.#typed || (!key && second !== '.')) this.variable = name;
    this.#typed = undefined;
  }
}
