// Reads the formulas that the UGens are written in: JavaScript's expressions and assignments, with
// Math's functions by their bare names. A formula is not run; it becomes nodes of a graph.

import { OPERATORS } from './graph.js';

/**
 * @import { Graph, Value } from './graph.js'
 *
 * @typedef {object} Scope
 * @property {(name: string) => Value} get gives what the formula has not assigned yet
 * @property {Record<string, (...args: any[]) => Value>} functions
 * @property {(name: string, value: Value) => Value} [settle] is told of the last assignment to
 *   each name, and gives what the name then stands for
 */

const TOKEN = /[\d.]+(?:e-?\d+)?|\w+|[<>=!]=|>>>|([*&|<>])\1|\S/g;
const STATEMENT = /^\s*(?:(\w+) ([-+*]?)= )?(.*)/s;

/**
 * @param {Graph} graph
 * @param {string} source statements, with semicolons between them
 * @param {Scope} scope
 * @returns {Record<string, Value>} what it assigned, and as `result` its last statement's value
 */
export function evaluate({ apply }, source, { get, functions, settle }) {
  /** @type {Record<string, Value>} */
  const assigned = {};
  /** @type {string[]} */
  let tokens = [];
  const next = () => tokens.shift() ?? '';

  /** @returns {Value[]} */
  function listed() {
    const values = [];
    while (next() !== ')') if (tokens[0] !== ')') values.push(expression(0));
    return values;
  }

  /** @returns {Value} */
  function operand() {
    if (tokens[0] === '(') return listed()[0];
    const token = next();
    if (token === '-') return apply('*', operand(), -1);
    if (token === '!') return apply(token, operand());
    if (tokens[0] === '(') {
      const args = listed();
      return functions[token]?.(...args) ?? apply(token, ...args);
    }
    return Number(token) >= 0 ? Number(token) : (assigned[token] ?? get(token));
  }

  /** Of the operators that bind more tightly than this. @param {number} precedence */
  function expression(precedence) {
    let value = operand();
    while (OPERATORS[tokens[0]]?.[0] > precedence) {
      const op = next();
      const args = [expression(op === '?' ? 0 : OPERATORS[op][0])];
      if (op === '?' && next()) args.push(expression(0));
      value = apply(op, value, ...args);
    }
    return value;
  }

  const statements = source.split(';').map((text) => STATEMENT.exec(text) ?? []);
  statements.forEach(([, name = 'result', op, text], i) => {
    tokens = (op ? `${name} ${op} (${text})` : text).match(TOKEN) ?? ['0'];
    const value = expression(0);
    const isLast = statements.findLastIndex((other) => other[1] === name) === i;
    assigned.result = assigned[name] = settle && isLast ? settle(name, value) : value;
  });
  return assigned;
}
