// The UGens that the JS target has. Each follows its namesake in wasm/synthdef/ugens/, as a formula
// for one tick of one output: a frame at audio rate, and a block at control rate.
//
//   OnePole: { inputs: 'x | pole', run: 'y = mix(x, y, ramp(pole))' }
//
// A name that the formula reads before it assigns to it is state, which starts at 0. Whatever does
// not change is folded into constants, so a formula may cover every case at no cost in bytes.
//
// Values: `rate` (ticks in a second), `span` (frames in a tick), `tick`, `frame`, `isStart` (in the
// tick for the initial sample, which is -1), `channel`, `PI`. Functions, besides Math's and FORMULAS:
//
//   input(n)                 an input by its number
//   once(x)                  as it is at the start of the block
//   previous(x)              as it was in the last block
//   ramp(x, lead = 0)        at audio rate, a line from the last block's value to this one's
//   late(x)                  the same, and at control rate the last block's value
//   sweep(x)                 a ramp that may be level in the first block, to save code
//   total(x)                 the sum over all earlier ticks
//   fixed(x)                 x, which must not change, or the def takes the WASM target
//   float(x), whole(x)       rounded as the core does, if that can be done while packing
//   ifKnown(x)               x if it is a constant, and else 0
//   precise(x)               to be written with more digits
//   near(x, error)           to be written with just enough
//   kept(x)                  not to be folded into what uses it
//   line(n), loop(channel)   a new circular array of at least n floats; the one for LocalOut
//   load(line, i), store(line, i, x), receive(bus), send(bus, x)
//   draws(n)                 takes n random numbers, and gives the index of the first
//   call(...)                the recipe's helper

import { buffers } from './buffers.js';
import { delays } from './delays.js';
import { CURVE, envelopes } from './envelopes.js';
import { filters } from './filters.js';
import { noises } from './noises.js';
import { operators } from './operators.js';
import { oscillators } from './oscillators.js';
import { routing } from './routing.js';

/**
 * @import { Value } from '../graph.js'
 * @import { UnitRecord } from '../patch.js'
 * @import { Voice, Wire } from '../voice.js'
 *
 * @typedef {UnitRecord & { wires: Wire[] }} Unit
 *
 * @typedef {object} Recipe
 * @property {string} [inputs] their names. Those after a bar are read once in each block, and
 *   `action` is the done action
 * @property {string} [start] sets state and constants. If it sets `first`, that is the initial
 *   sample; otherwise one tick gives it
 * @property {string} run its last statement is the output. It may set `done`, and either formula
 *   `end`: the frame at which a done action would end the voice
 * @property {boolean} [peeks] the tick for the initial sample leaves the state as it was
 * @property {number} [channels] how often the formula is used, if not once for each output
 * @property {Wire[]} [wires] in place of its own inputs
 * @property {Record<string, Value>} [values] for the formulas
 * @property {[name: string, source: string]} [helper] a function in JavaScript
 *
 * @typedef {Record<string, Recipe | ((unit: Unit, voice: Voice) => Recipe | Wire[])>} Family
 */

/** Parameters, and a formula with no state. @type {Record<string, string[]>} */
export const FORMULAS = {
  mix: ['from to share', 'from + (to - from) * share'],
  clip: ['x low high', 'max(min(x, high), low)'],
  fraction: ['x', 'x - floor(x)'],
  wrap: ['x low high', 'low == high ? low : x - (high - low) * floor((x - low) / (high - low))'],
  fold: [
    'x low high',
    'phase = wrap(x, low, high * 2 - low); phase < high ? phase : high * 2 - phase',
  ],
  // What is left after a tick, of something that falls by 60 dB in so many ticks.
  decay: ['ticks', 'ticks ? .001 ** (1 / ticks) : 0'],
  cubic: [
    'before from to after share',
    `from + share / 2 * (to - before + share * (before * 2 - from * 5 + to * 4 - after
      + share * (after - before + (from - to) * 3)))`,
  ],
  // For a phase from -1 to 3.
  parabolas: ['phase', 'phase < 1 ? 1 - phase ** 2 : (phase - 2) ** 2 - 1'],
  curve: CURVE,
  // The core's random numbers, by their index.
  bits: [
    'draw',
    `x = imul(draw, 2654435769); x = imul(x ^ x >>> 16, 569420461);
    x = imul(x ^ x >>> 15, 1935289751); x ^ x >>> 15`,
  ],
  random: ['draw', '(bits(draw) >>> 8) / 16777216'],
  signedRandom: ['draw', 'random(draw) * 2 - 1'],
};

/** @type {Family} */
export const UGENS = /* @__PURE__ */ Object.assign(
  /* @__PURE__ */ Object.create(null),
  routing,
  operators,
  oscillators,
  envelopes,
  noises,
  filters,
  delays,
  buffers,
);
