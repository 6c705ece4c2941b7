// Writes a graph as code. Only what the results depend on is written, and a node gets a variable
// only if it is used twice, or is worth working out at a slower rate than its user's.

import { literal } from '../../../base/code.js';
import { BLOCK, EACH_BLOCK, EACH_FRAME, isKnown, ONCE, OPERATORS } from './graph.js';

/**
 * @import { Graph, Node, Value } from './graph.js'
 * @typedef {{ place: number, rate: number }} Moment a statement's place, and how often it runs
 */

const ATOM = 14; // the precedence of what never needs parentheses
const PRECISE = 1e-11;

/** The number with the fewest digits that is this near. @type {(value: number, share: number) => number} */
export function rounded(value, share) {
  for (let digits = 1; value % 1 && digits < 17; digits++) {
    const near = Number(value.toPrecision(digits));
    if (Math.abs(near / value - 1) <= share) return near;
  }
  return value;
}

/** The nodes that these need, each with those that use it. @param {Value[]} results */
function usersOf(results) {
  /** @type {Map<Node, (Node | undefined)[]>} */
  const users = new Map();
  /** @type {(value: Value | undefined, ...user: (Node | undefined)[]) => void} */
  const need = (value = 0, ...user) => {
    if (!isKnown(value)) users.set(value, [...(users.get(value) ?? []), ...user]);
  };
  for (const result of results) need(result, undefined);
  for (const node of users.keys()) {
    for (const arg of [...node.args, node.initial]) need(arg, node);
    for (const write of node.writes) need(write);
  }
  return users;
}

/** The nodes that are statements, in order. @param {Map<Node, (Node | undefined)[]>} users */
function statementsIn(users) {
  /** @type {Map<Node | undefined, Moment>} */
  const moments = new Map([[undefined, { place: Infinity, rate: EACH_FRAME }]]);
  const statements = [];
  for (const [node, list] of [...users].sort(([a], [b]) => b.id - a.id)) {
    const uses = list.map((user) => moments.get(user) ?? { place: 0, rate: ONCE });
    const place = Math.max(...uses.map((use) => use.place));
    const rate = Math.max(...uses.map((use) => use.rate));
    const isSlower = node.rate < rate;
    // A variable is copied if it will have changed by the time that it is used.
    const isStatement =
      node.op === 'read'
        ? (isSlower && (node.rate > ONCE || node.moves)) || place > node.writes[0]?.id
        : /write|store|array|call/.test(node.op) ||
          uses.length > 1 ||
          (isSlower && (node.rate > ONCE || /\w|\*\*/.test(node.op)));
    moments.set(node, isStatement ? { place: node.id, rate: node.rate } : { place, rate });
    if (isStatement) statements.unshift(node);
  }
  return statements;
}

/**
 * @param {Graph} graph
 * @param {Value[]} results
 * @param {number} tolerance the share by which a number may be off
 */
export function print({ precise }, results, tolerance) {
  const users = usersOf(results);
  const statements = statementsIn(users);
  const named = new Set(statements);
  /** @param {Node} node */
  const nameOf = (node) =>
    node.op === 'write' ? `${node.name}` : `value${statements.indexOf(node)}`;
  /** @type {(value: number, like?: number) => string} */
  const number = (value, like = value) =>
    literal(rounded(value, precise.has(like) ? PRECISE : tolerance));

  /** @type {(value: Value) => [string, number?]} */
  function written(value) {
    if (isKnown(value)) return [number(value), value < 0 ? ATOM - 1 : ATOM];
    return named.has(value) ? [nameOf(value)] : expression(value);
  }

  /** In parentheses, unless it has this precedence. @type {(value: Value, least?: number) => string} */
  function text(value, least = 0) {
    const [source, precedence = ATOM] = written(value);
    return precedence < least ? `(${source})` : source;
  }

  /** With its precedence. @type {(node: Node) => [string, number?]} */
  function expression({ op, args, name }) {
    const [a, b, c] = args;
    const [precedence] = OPERATORS[op] ?? [];
    if (op === 'read') return [`${name}`];
    if (op === 'hold' || op === 'write') return written(a);
    if (op === 'array') return [`new Float32Array(${text(a)})`];
    if (op === 'load' || op === 'store') return [`${text(a)}[${text(b)}]`];
    if (!precedence) return [`${name ?? `Math.${op}`}(${args.map((arg) => text(arg))})`];
    if (op === '?') return [`${text(a, 2)} ? ${text(b)} : ${text(c)}`, precedence];
    if (op === '!') return [`!${text(a, precedence)}`, precedence];
    if (op === '*' && b === -1) return [`-${text(a, ATOM)}`, ATOM - 1];
    const left = text(a, op === '**' ? ATOM : precedence);
    const right = text(b, precedence + 1);
    const inverse = op === '*' && isKnown(b) ? number(1 / b, b) : right;
    const rest = inverse.length < right.length ? `/ ${inverse}` : `${op} ${right}`;
    return [`${left} ${rest.replace(/^\+ -/, '- ')}`, precedence];
  }

  /** @param {Node} node */
  function statement(node) {
    const [source] = expression(node);
    if (node.op === 'store') return `${source} = ${text(node.args[2])}`;
    const name = nameOf(node);
    const [value] = node.args;
    const isUpdate =
      node.op === 'write' &&
      !isKnown(value) &&
      /^[-+*]$/.test(value.op) &&
      !named.has(value) &&
      text(value.args[0]) === name &&
      source.startsWith(`${name} `);
    return isUpdate ? source.replace(/ (.) /, ' $1= ') : `${name} = ${source}`;
  }

  const running = statements.filter((node) => node.rate > ONCE);
  const declared = [
    ...statements.filter((node) => node.rate === ONCE).map(statement),
    ...[...users.keys()].flatMap(({ name, initial }) =>
      initial === undefined ? [] : `${name} = ${text(initial)}`,
    ),
    ...running.filter((node) => !/write|store/.test(node.op)).map(nameOf),
  ];
  const step = running.map((node, i) => {
    if (node.rate === EACH_FRAME) return `${statement(node)};`;
    const opening = running[i - 1]?.rate === EACH_BLOCK ? '' : `frame % ${BLOCK} || (`;
    return `${opening}${statement(node)}${running[i + 1]?.rate === EACH_BLOCK ? ',' : ');'}`;
  });
  return {
    setup: declared.length ? `let ${declared};` : '',
    step: step.join('\n'),
    texts: results.map((result) => text(result, 2)),
  };
}
