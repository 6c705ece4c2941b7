// Expressions as a graph, which is simplified as it is built: constants fold, and equal expressions
// are one node. Each node has the rate at which its value can change.

/**
 * @typedef {number | Node} Value
 *
 * @typedef {object} Node
 * @property {string} op an operator, a function of Math, or one of these: `read` of a variable,
 *   `write` to it, `hold` (its argument, at another rate), `array`, `load`, `store` and `call`
 * @property {Value[]} args
 * @property {number} rate
 * @property {number} phase of a frame's code, in which it is worked out
 * @property {number} id rises in the order of evaluation
 * @property {string} [name] of the variable that it reads or writes
 * @property {Value} [initial] of a variable that the code declares
 * @property {Node[]} writes what changes it, if it is a variable or an array
 * @property {boolean} [moves] whether the framework assigns to it during the sound
 */

// The rates, numbered as in a def.
export const [ONCE, EACH_BLOCK, EACH_FRAME] = [0, 1, 2];
export const BLOCK = 64;

// A frame's code steps the ramps, then starts a block if one is due, and then does the rest, among
// which is a block's work on audio signals. So a node's phase is its rate, or that of an argument.
export const RAMPS_PHASE = 0;
const IDS_PER_PHASE = 2 ** 32;

/** The precedence of each, and its meaning. @type {Record<string, [number, (...args: number[]) => any]>} */
export const OPERATORS = {
  '?': [1, (a, b, c) => (a ? b : c)],
  '||': [2, (a, b) => a || b],
  '&&': [3, (a, b) => a && b],
  '|': [4, (a, b) => a | b],
  '^': [5, (a, b) => a ^ b],
  '&': [6, (a, b) => a & b],
  '==': [7, (a, b) => a === b],
  '!=': [7, (a, b) => a !== b],
  '<': [8, (a, b) => a < b],
  '>': [8, (a, b) => a > b],
  '<=': [8, (a, b) => a <= b],
  '>=': [8, (a, b) => a >= b],
  '<<': [9, (a, b) => a << b],
  '>>': [9, (a, b) => a >> b],
  '>>>': [9, (a, b) => a >>> b],
  '+': [10, (a, b) => a + b],
  '-': [10, (a, b) => a - b],
  '*': [11, (a, b) => a * b],
  '/': [11, (a, b) => a / b],
  '%': [11, (a, b) => a % b],
  '**': [12, (a, b) => a ** b],
  '!': [13, (a) => !a],
};

/** @param {unknown} value */
export const isKnown = (value) => typeof value === 'number';

/** @param {Value} value */
export const rateOf = (value) => (isKnown(value) ? ONCE : value.rate);

/**
 * A value as another one and the number that `op` joins to it, if it has that form.
 * @param {Value} value
 * @param {string} op
 * @returns {[Value, number] | undefined}
 */
export const split = (value, op) =>
  !isKnown(value) && value.op === op && isKnown(value.args[1])
    ? [value.args[0], value.args[1]]
    : undefined;

export class Graph {
  #count = 0;
  /** Numbers that need more digits than a float has. @type {Set<Value>} */
  precise = new Set();
  /** @type {Map<string, Node>} */
  #shared = new Map();

  /**
   * A node like no other.
   * @param {string} op
   * @param {Value[]} args
   * @param {number} rate
   * @param {Partial<Node>} [more]
   */
  add(op, args, rate, more) {
    const phases = args.map((arg) => (isKnown(arg) ? 0 : arg.phase));
    const phase = more?.phase ?? Math.max(rate, ...phases);
    const id = phase * IDS_PER_PHASE + this.#count++;
    return /** @type {Node} */ ({ ...more, op, args, rate, phase, id, writes: [] });
  }

  /** @type {(rate: number, initial: Value, phase?: number) => Node} */
  variable = (rate, initial, phase = rate) =>
    this.add('read', [], rate, { name: `state${this.#count}`, initial, phase });

  /**
   * Gives a variable its next value, and returns that.
   * @type {(to: Node, value: Value, rate?: number, phase?: number) => Node}
   */
  write = (to, value, rate = to.rate, phase = undefined) => {
    to.writes = [this.add('write', [value], rate, { name: to.name, phase })];
    return to.writes[0];
  };

  /** @type {(value: Value, rate: number) => Value} */
  hold = (value, rate) => this.#node('hold', [value], rate);

  /** @type {(op: string, ...args: Value[]) => Value} */
  apply = (op, ...args) => {
    if (!args.every(isKnown)) {
      return this.#simplified(op, args) ?? this.#node(op, args, Math.max(...args.map(rateOf)));
    }
    const result = Number((OPERATORS[op]?.[1] ?? /** @type {any} */ (Math)[op])(...args));
    if (args.some((arg) => arg % 1 && this.precise.has(arg))) this.precise.add(result);
    return result;
  };

  /** @type {(op: string, args: Value[], rate: number) => Node} */
  #node(op, args, rate) {
    const key = `${op} ${rate} ${args.map((arg) => (isKnown(arg) ? arg : `#${arg.id}`))}`;
    const node = this.#shared.get(key) ?? this.add(op, args, rate);
    this.#shared.set(key, node);
    return node;
  }

  /** `&&` and `||` are only ever given 0 and 1. @type {(op: string, args: Value[]) => Value | undefined} */
  #simplified(op, [a, b, c]) {
    const { apply } = this;
    if (op === '?') return isKnown(a) ? (a ? b : c) : b === c ? b : undefined;
    if (op === '-' && a === b) return 0;
    const negated = op === '-' && split(b, '*')?.[1] === -1;
    if (negated) return apply('+', a, apply('*', b, -1));
    if (op === '-' && a === 0) return apply('*', b, -1);
    if ((op === '/' && a === 0) || (op === '**' && a === 1)) return a;
    if (op === 'min') {
      const [[first, early], [second, late]] = [a, b].map((one) => split(one, '+') ?? [one, 0]);
      if (first === second) return apply('+', first, Math.min(Number(early), Number(late)));
    }
    if (isKnown(a)) return /^(\+|\*|&&|\|\||min)$/.test(op) ? apply(op, b, a) : undefined;
    if (!isKnown(b)) return undefined;
    if (op === '-') return apply('+', a, apply('*', b, -1));
    if (op === '/' && b) return apply('*', a, apply('/', 1, b));
    if (op === '&&') return b && a;
    if (op === '||') return b || a;
    if (op === '*' && b === 0) return 0;
    if (b === { '+': 0, '*': 1, '**': 1, min: Infinity }[op]) return a;
    const inner = /^[+*]$/.test(op) && split(a, op);
    return inner ? apply(op, inner[0], apply(op, inner[1], b)) : undefined;
  }
}
