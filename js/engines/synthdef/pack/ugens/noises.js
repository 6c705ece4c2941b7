// Noise and random numbers, which are the core's own as far as their order can be kept.

/** @import { Family, Recipe } from './index.js' */

/** @type {(least: number, segment: string) => Recipe} */
const segmentNoise = (least, segment) => ({
  inputs: '| hertz',
  start: 'level = signedRandom(draws(1)); point = level; midpoint = level / 2',
  run: `turns = !left; ticks = max(rate / max(hertz, .001) | 0, ${least});
    left = (turns ? ticks : left) - 1; next = signedRandom(draws(turns)); ${segment}`,
});

/** @param {string} value */
const drawnOnce = (value) => ({
  inputs: 'low high',
  start: `share = random(draws(1)); first = ${value}`,
  run: 'first',
});

/** @type {Family} */
export const noises = {
  Rand: drawnOnce('mix(low, high, share)'),
  ExpRand: drawnOnce('low * (high / low) ** share'),
  WhiteNoise: { run: 'signedRandom(draws(1))' },
  ClipNoise: { run: 'random(draws(1)) < .5 ? -1 : 1' },
  GrayNoise: { run: 'word = word ^ 1 << bits(draws(1)); word / 2 ** 31' },
  BrownNoise: {
    start: 'level = signedRandom(draws(1)); first = level',
    run: 'x = level + signedRandom(draws(1)) / 8; level = abs(x) > 1 ? sign(x) * 2 - x : x',
  },
  // Its 16 octaves start in the middle of their range, and not at random.
  PinkNoise: {
    start: 'octaves = line(16); draws(16)',
    run: `draw = draws(2); word = bits(draw); octave = 31 - clz32(word & -word);
      level = signedRandom(draw) / 16; rumble += level - load(octaves, octave);
      store(octaves, octave, level); rumble + random(draw + 1) / 8`,
    peeks: true,
  },
  Dust: { inputs: '| hertz', run: 'x = random(draws(1)) * rate / hertz; x < 1 && x > 0 ? x : 0' },
  LFNoise0: segmentNoise(1, 'level = turns ? next : level'),
  LFNoise1: segmentNoise(
    1,
    'out = level; slope = turns ? (next - level) / ticks : slope; level += slope; out',
  ),
  LFNoise2: segmentNoise(
    2,
    `out = turns ? midpoint : level; midpoint = turns ? (point + next) / 2 : midpoint;
    point = turns ? next : point;
    bend = turns ? (midpoint - out - ticks * slope) * 2 / (ticks * ticks + ticks) : bend;
    slope += bend; level = out + slope; out`,
  ),
};
