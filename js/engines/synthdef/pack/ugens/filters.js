// Filters, and the levellers.

import { repeated } from './writing.js';

/** @import { Family, Recipe } from './index.js' */

/**
 * A section in direct form II, whose states end in `id`.
 * @type {(fed: string, id?: number) => string}
 */
const section = (fed, id = 0) => `w2 = last${id}; last${id} = w${id}_; w1 = last${id};
  error = min(1 - abs(back1) - back2, back2 + 1) * 1e-4;
  w${id}_ = ${fed} + w1 * near(back1, error) + w2 * near(back2, error); w = w${id}_`;

/** @type {(design: string, output: string, fed?: string) => Recipe} */
const biquad = (design, output, fed = 'x') => ({
  inputs: 'x | hertz width decibels',
  run: `angle = hertz * 2 * PI / rate; ${design}; ${section(fed)}; ${output}`,
});

// In these, `side` is 1 for a low-pass or a low shelf, and -1 for a high one.

/** @param {number} side */
const butterworth = (side) =>
  biquad(
    `c = tan(angle / 2); scale = 1 / (c * (c + 2 ** .5) + 1); back1 = sweep((1 - c * c) * scale * 2);
    gain = sweep(${side > 0 ? 'c * c * scale' : 'scale'}); back2 = 1 - gain * 4 ${side > 0 ? '-' : '+'} back1`,
    `(w + w1 * ${2 * side} + w2) * gain`,
  );

/** @param {string} width */
const poles = (width) => `c = sweep(2 / (tan(angle * ${width} / 2) + 1)); back2 = 1 - c;
  back1 = sweep(2 / (tan(angle * ${width} / 2) + 1) * cos(angle))`;

/** @param {number} side */
const resonant = (side) =>
  biquad(poles('max(width, .001)'), `w + w1 * ${2 * side} + w2`, `x * (c - back1 * ${side}) / 4`);

const RINGING = `squared = precise(radius * radius); back2 = -sweep(squared);
  back1 = sweep(squared * cos(angle) * 4 / (squared + 1))`;
const TAPS = 'w * sweep(precise(tap0)) + w1 * sweep(precise(tap1)) + w2 * sweep(precise(tap2))';

/** From the Audio EQ Cookbook: the design gives a transfer function. @param {string} design */
const cookbook = (design) =>
  biquad(
    `a = precise(10 ** (decibels / 40)); alpha = sin(angle) * width / 2; a1 = cos(angle) * -2;
    a0 = 1 + alpha / a; a2 = 1 - alpha / a; ${design};
    back1 = sweep(-a1 / a0); back2 = sweep(-a2 / a0); tap0 = b0 / a0; tap1 = b1 / a0; tap2 = b2 / a0`,
    TAPS,
  );

/** @param {number} side */
const cookbookPass = (side) =>
  cookbook(`a0 = 1 + alpha; a2 = 1 - alpha; b1 = a1 / 2 + ${side}; b0 = abs(b1) / 2; b2 = b0`);

/** @param {number} side */
const shelf = (side) =>
  cookbook(`c = cos(angle) * ${side}; edge = sin(angle) * ((a * a + 1) * (width - 1) + a * 2) ** .5;
    zeros = a + 1 - (a - 1) * c; b0 = a * (zeros + edge); b2 = a * (zeros - edge);
    poles = a + 1 + (a - 1) * c; a0 = poles + edge; a2 = poles - edge;
    b1 = a * (a - 1 - (a + 1) * c) * ${2 * side}; a1 = (a - 1 + (a + 1) * c) * ${-2 * side}`);

/** @type {(level: string, seconds: string) => string} */
const decaying = (level, seconds) =>
  `${level} = ${level} * ramp(precise(decay(${seconds} * rate))) + x`;

/** They delay by two periods, and aim at a new gain after each. @param {string} target */
const leveller = (target) => ({
  inputs: 'x | ceiling seconds',
  start:
    'period = max(ceil(seconds * rate), 1); past = line(period * 2 + 1); gain = 1; early = ifKnown(x)',
  run: `store(past, tick, x); out = (load(past, tick - period * 2) + (tick == period * 2 - 1) * early) * gain;
    gain += slope;
    turns = (tick + 2) % period < 1; newest = max(peak, abs(x)); most = max(newest, lastPeak);
    slope = turns ? (${target} - gain) / period : slope;
    lastPeak = turns ? newest : lastPeak; peak = turns ? 0 : newest; out`,
});

/** @type {Family} */
export const filters = {
  LPF: butterworth(1),
  HPF: butterworth(-1),
  RLPF: resonant(1),
  RHPF: resonant(-1),
  BPF: biquad(poles('width'), '(w - w2) * (1 - c / 2)'),
  BRF: biquad(poles('width'), '(w + w2) * precise(c / 2) - w1 * precise(back1)'),
  Resonz: biquad(`radius = 1 - angle * width / 2; ${RINGING}`, '(w - w2) * (back2 + 1) / 2'),
  Ringz: biquad(`radius = decay(width * rate); ${RINGING}`, '(w - w2) / 2'),
  SOS: {
    inputs: 'x tap0 tap1 tap2 one two',
    run: `back1 = sweep(one); back2 = sweep(two); ${section('x')}; ${TAPS}`,
  },
  BLowPass: cookbookPass(1),
  BHiPass: cookbookPass(-1),
  BPeakEQ: cookbook('b0 = 1 + alpha * a; b1 = a1; b2 = 1 - alpha * a'),
  BLowShelf: shelf(1),
  BHiShelf: shelf(-1),

  // The core works in floats here, and their rounding detunes the low modes.
  Klank({ wires }) {
    const modes = Math.floor((wires.length - 4) / 3);
    /** @param {number} i */
    const design = (i) => `angle = float(float(input(${4 + 3 * i}) * float(scale * 2 * PI / rate))
        + float(offset * 2 * PI / rate));
      radius = precise(float(decay(input(${6 + 3 * i}) * timeScale * rate))); two${i} = -precise(float(radius * radius));
      one${i} = float(radius * 2 * float(float(radius * 2 * float(cos(angle))) / float(1 - two${i})));
      level${i} = input(${5 + 3 * i}) / 4; first += x * level${i}`;
    /** @param {number} i */
    const ring = (i) =>
      `back1 = one${i}; back2 = two${i}; ${section('x', i)}; sum += (w - w2) * level${i}`;
    return {
      inputs: 'x scale offset timeScale',
      start: repeated(modes, design, ';'),
      run: `sum = 0; ${repeated(modes, ring, ';')}`,
    };
  },

  MoogFF: {
    inputs: 'x | hertz resonance reset',
    run: `c = max(tan(hertz * PI / rate), 0); gain = c / (c + 1); feedback = ramp(clip(resonance, 0, 4));
      sum = x; ${repeated(4, (i) => `held${i} = reset > 0 && frame % 64 < 1 ? 0 : memory${i}; sum = sum * gain + held${i}`, ';')};
      out = sum / (gain ** 4 * feedback + 1); y = x - feedback * out;
      ${repeated(4, (i) => `fed = y * gain; y = fed + held${i}; memory${i} = fed + y * (1 - gain * 2)`, ';')}; out`,
  },

  Lag: {
    inputs: 'x | seconds',
    start: 'level = x',
    run: 'level = mix(x, level, ramp(precise(decay(seconds * rate)), 1))',
  },
  OnePole: { inputs: 'x pole', run: 'c = ramp(pole); y = y * c + x * (1 - abs(c))' },
  LeakDC: {
    inputs: 'x | pole',
    start: 'last = x',
    run: 'y = y * ramp(pole) + x - last; last = x; y',
  },
  HPZ1: { inputs: 'x', start: 'last = x', run: 'y = (x - last) / 2; last = x; y' },
  Decay: { inputs: 'x | seconds', run: decaying('y', 'seconds') },
  Decay2: {
    inputs: 'x | attack seconds',
    run: `${decaying('y', 'seconds')}; ${decaying('early', 'attack')}; y - early`,
  },
  Limiter: leveller('(most > ceiling ? ceiling / most : 1)'),
  Normalizer: leveller('ceiling / max(most, 1e-5)'),
};
