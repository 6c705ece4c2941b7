import { test } from 'node:test';
import { ar, kr, mul, outputs } from '../support/defs.js';
import { assertLikeScsynth, RATE } from '../support/scsynth.js';
import { chord, combinations, sliding, square, withInitialSamples, wobble } from './signals.js';

const check = (signals, options) => assertLikeScsynth(withInitialSamples(signals), options);
const bursts = (rate) => mul(chord(rate), square(rate, 9));

const times = (rate) => ({
  still: [0.05, 0.01013],
  'whole frames': [0.05, 0.02],
  sliding: [0.05, sliding(kr, 0.004, 0.03)],
  'sliding at audio rate': [0.05, sliding(ar, 0.03, 0.004)],
  'sliding to nothing': [0.05, sliding(kr, 0.0003, 0)],
  'a frame and a half': [0.05, (1.5 * (rate === ar ? 1 : 64)) / RATE],
  'half a frame': [0.05, (0.5 * (rate === ar ? 1 : 64)) / RATE],
  none: [0.05, 0],
  'over the maximum': [0.03, 0.04],
  'past the line': [0.03, 0.2],
  'sliding past the line': [0.03, sliding(kr, 0.04, 0.12)],
  'at the end of the line': [0.03, (rate === ar ? 2047.5 : 31.5 * 64) / RATE],
});

const withTimes =
  (...rest) =>
  (rate) =>
    Object.fromEntries(
      Object.entries(times(rate)).map(([label, pair]) => [label, [bursts(rate), ...pair, ...rest]]),
    );

test('delays', () => check(combinations('DelayN DelayL DelayC', withTimes())));

const LOOPS = 'CombN CombL CombC AllpassN AllpassL AllpassC';

test('combs and allpasses with every kind of time', () =>
  check(combinations(LOOPS, withTimes(0.03))));

test('combs and allpasses with every kind of decay', () =>
  check(
    combinations(LOOPS, (rate) => ({
      negative: [bursts(rate), 0.05, 0.007, -0.3],
      none: [bursts(rate), 0.05, 0.007, 0],
      endless: [bursts(rate), 0.05, 0.007, Infinity],
      moving: [bursts(rate), 0.05, 0.007, wobble(kr, 9, -0.4, 0.4)],
      'moving at audio rate': [bursts(rate), 0.05, 0.007, wobble(ar, 9, 0.1, 0.4)],
      'both at audio rate': [bursts(rate), 0.05, sliding(ar, 0.004, 0.01), wobble(ar, 9, 0.1, 0.4)],
    })),
  ));

test('Pluck', () => {
  const variations = () => ({
    once: [chord(ar), 1, 0.02, 0.005, 1, 0.3],
    'past the line': [chord(ar), 1, 0.002, 0.05, 1, 0.3],
    'control trigger': [chord(ar), square(kr, 11, -1), 0.02, 0.0031, -1, -0.4],
    'audio trigger': [chord(ar), square(ar, 11), 0.02, 0.0031, 2, 0.5],
    sliding: [chord(ar), square(ar, 11), 0.02, sliding(kr, 0.003, 0.01), sliding(kr, 2, 0.1), 0.2],
    'control pole': [chord(ar), square(kr, 11), 0.02, 0.004, 1, wobble(kr, 17, -0.5, 0.9)],
    'audio pole': [chord(ar), square(kr, 11), 0.02, 0.004, 1, wobble(ar, 17, -0.5, 0.9)],
    'audio trigger and pole': [chord(ar), square(ar, 11), 0.02, 0.004, 1, wobble(ar, 17, 0, 0.9)],
  });
  return check(combinations('Pluck', variations, { ar }));
});

test('PitchShift', () => {
  const late = mul(chord(ar), square(ar, 2, -0.1));
  const variations = () => ({
    up: [late, 0.03, 1.5, 0, 0],
    down: [late, 0.021, 0.6, 0, 0],
    'past its range': [late, 0.02, sliding(kr, -1, 6), 0, 0],
    'tiny window': [late, 0, 2, 0, 0],
  });
  return check(combinations('PitchShift', variations, { ar }));
});

/** Both outputs of each unit. */
const sides = (units) =>
  Object.fromEntries(
    Object.entries(units).flatMap(([label, unit]) =>
      outputs(2, unit).map((side, i) => [`${label}, output ${i}`, side]),
    ),
  );

test('FreeVerb and FreeVerb2', () => {
  const moving = [5, 7, 9].map((hertz) => wobble(kr, hertz, -0.2, 1.2));
  return check({
    still: ar.FreeVerb(bursts(ar), 0.7, 0.8, 0.4),
    moving: ar.FreeVerb(bursts(ar), ...moving),
    ...sides({
      stereo: ar.FreeVerb2(bursts(ar), ar.SinOsc(300, 1), 0.7, 0.8, 0.4),
      'stereo, moving': ar.FreeVerb2(bursts(ar), ar.SinOsc(300, 1), ...moving),
    }),
  });
});

test('GVerb', () => {
  const usual = { metres: 10, seconds: 3, damping: 0.5, bandwidth: 0.5, spread: 15 };
  const levels = { dry: 0.3, early: 0.7, tail: 0.5, mostMetres: 300 };
  const gverb = (changes) =>
    ar.GVerb(bursts(ar), ...Object.values({ ...usual, ...levels, ...changes }));
  return check(
    sides({
      usual: gverb({}),
      small: gverb({ metres: 2.3, seconds: 0.4, spread: 0 }),
      large: gverb({ metres: 43, seconds: 9, spread: 60, damping: 0.1, bandwidth: 0.9 }),
      'at its most': gverb({ metres: 20, mostMetres: 20 }),
      shrinking: gverb({ metres: sliding(kr, 20, 12) }),
      'moving decay': gverb({ seconds: sliding(kr, 3, 1.5), damping: sliding(kr, 0, 0.5) }),
      'moving levels': gverb({
        dry: sliding(kr, 0, 1),
        early: sliding(kr, 1, 0),
        tail: square(kr, 9),
      }),
    }),
    { seconds: 0.4, decibels: 55 },
  );
});
