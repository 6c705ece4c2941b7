// Operators, by their special index, and the units that confine or map a signal.

import { Obstacle } from '../../../generator.js';

/** @import { Family } from './index.js' */

/** @type {Record<number, string>} */
const UNARY = {
  0: '-x',
  1: 'x <= 0',
  4: 'x ^ -1',
  5: 'abs(x)',
  8: 'ceil(x)',
  9: 'floor(x)',
  10: 'fraction(x)',
  11: 'sign(x)',
  12: 'x ** 2',
  13: 'x ** 3',
  14: 'sign(x) * abs(x) ** .5',
  15: 'exp(x)',
  16: '1 / x',
  17: 'float(2 ** float(float(x - 69) * float(1 / 12))) * 440',
  18: 'log2(abs(x) / 440) * 12 + 69',
  19: '2 ** float(x * float(1 / 12))',
  20: 'log2(abs(x)) * 12',
  21: '10 ** (x / 20)',
  22: 'log10(abs(x)) * 20',
  23: '2 ** (x - 4.75) * 440',
  24: 'log2(abs(x) / 440) + 4.75',
  25: 'log(x)',
  26: 'log2(abs(x))',
  27: 'log10(abs(x))',
  28: 'sin(x)',
  29: 'cos(x)',
  30: 'tan(x)',
  31: 'asin(x)',
  32: 'acos(x)',
  33: 'atan(x)',
  34: 'sinh(x)',
  35: 'cosh(x)',
  36: 'tanh(x)',
  37: 'random(draws(2)) * x',
  38: 'signedRandom(draws(2)) * x',
  42: 'x / (abs(x) + 1)',
  43: 'abs(x) > .5 ? (abs(x) - .25) / x : x',
  44: 'random(draws(2)) < x',
  52: 'clip(x, 0, 1)',
  53: 'y = clip(x, 0, 1); y * y * (3 - y * 2)',
};

/** @type {Record<number, string>} */
const BINARY = {
  0: 'a + b',
  1: 'a - b',
  2: 'a * b',
  3: 'floor(float(a / b))',
  4: 'a / b',
  5: 'wrap(a, 0, b)',
  6: 'a == b',
  7: 'a != b',
  8: 'a < b',
  9: 'a > b',
  10: 'a <= b',
  11: 'a >= b',
  12: 'min(a, b)',
  13: 'max(a, b)',
  14: 'a & b',
  15: 'a | b',
  16: 'a ^ b',
  19: 'b ? floor(float(a / b) + .5) * b : a',
  20: 'b ? ceil(float(a / b)) * b : a',
  21: 'b ? floor(float(a / b)) * b : a',
  22: 'atan2(a, b)',
  23: 'hypot(a, b)',
  25: 'a < 0 ? -((-a) ** b) : a ** b',
  26: 'a << b',
  27: 'a >> b',
  30: 'a * b + a',
  31: 'a * b + a + b',
  32: 'a * a * b',
  33: 'a * b * (a - b)',
  34: 'a * a - b * b',
  35: 'a * a + b * b',
  36: '(a + b) ** 2',
  37: '(a - b) ** 2',
  38: 'abs(a - b)',
  39: 'a < b ? 0 : a',
  40: 'b > 0 ? a * b : 0',
  41: 'a < 0 ? a * b : a',
  42: 'clip(a, -b, b)',
  43: 'a - clip(a, -b, b)',
  44: 'fold(a, -b, b)',
  45: 'wrap(a, -b, b)',
  47: 'min(a, b) + abs(a - b) * (span > 1 ? random(draw) : signedRandom(draw))',
  48: 'a * (b / a) ** random(draw)',
};
const FIRST_RANDOM_BINARY = 47;

/** @type {(table: Record<number, string>, before: (special: number) => string) => Family[string]} */
const operator =
  (table, before) =>
  ({ name, special }) => {
    if (!table[special]) throw new Obstacle(`its def uses operator ${special} of ${name}`);
    return { run: `${before(special)}; ${table[special]}` };
  };

/** @param {string} confine */
const confiner = (confine) => ({
  inputs: 'x low high',
  run: `${confine}(x, ramp(low), ramp(high))`,
});

/** @type {Family} */
export const operators = {
  UnaryOpUGen: operator(UNARY, () => 'x = input(0)'),
  BinaryOpUGen: operator(
    BINARY,
    (special) =>
      `a = ramp(input(0)); b = ramp(input(1))${special < FIRST_RANDOM_BINARY ? '' : '; draw = draws(1)'}`,
  ),
  MulAdd: { inputs: 'a b c', run: 'float(ramp(a) * ramp(b)) + ramp(c)' },
  Sum3: { inputs: 'a b c', run: 'ramp(a) + ramp(b) + ramp(c)' },
  Sum4: { inputs: 'a b c d', run: 'ramp(a) + ramp(b) + ramp(c) + ramp(d)' },
  Clip: confiner('clip'),
  Wrap: confiner('wrap'),
  Fold: confiner('fold'),
  LinExp: { inputs: 'x from to low high', run: 'low * (high / low) ** ((x - from) / (to - from))' },
  AmpComp: { inputs: 'hertz | root power', run: 'x = root / hertz; sign(x) * abs(x) ** power' },
  Latch: {
    inputs: 'x trigger',
    run: 'rose = trigger > 0 && was <= 0; was = trigger; level = rose ? x : level',
    peeks: true,
  },
};
