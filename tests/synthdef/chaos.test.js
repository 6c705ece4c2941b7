// Chaos makes much of a last bit, so samples are compared over a few iterations, and then statistics.

import { test } from 'node:test';
import { ar, kr, mul, scaled } from '../support/defs.js';
import { assertAlike, assertLikeScsynth } from '../support/scsynth.js';
import { combinations, square, withInitialSamples, wobble } from './signals.js';

const check = (signals, options) => assertLikeScsynth(withInitialSamples(signals), options);

/** Each family's parameters, and its first point. */
const MAPS = {
  'CuspN CuspL': [[1, 1.9], [0.3]],
  'QuadN QuadL QuadC': [[1, -1, -0.73], [0.3]],
  'GbmanN GbmanL': [[], [1.2, 2.1]],
  'HenonN HenonL HenonC': [
    [1.4, 0.3],
    [0.2, 0.4],
  ],
  'LatoocarfianN LatoocarfianL LatoocarfianC': [
    [1, 3, 0.5, 0.5],
    [0.4, 0.6],
  ],
  'LinCongN LinCongL LinCongC': [[1.1, 0.13, 0.9], [0.3]],
  'StandardN StandardL': [[1.3], [0.5, 0.2]],
  'FBSineN FBSineL FBSineC': [
    [1, 0.1, 1.1, 0.5],
    [0.2, 0.3],
  ],
  LorenzL: [
    [10, 28, 2.667, 0.05],
    [0.1, 0.2, 0.3],
  ],
};

const eachMap = (variationsOf) =>
  Object.assign(
    {},
    ...Object.entries(MAPS).map(([names, inputs]) =>
      combinations(names, () => variationsOf(...inputs), { ar }),
    ),
  );

const stepping = (from, to) => scaled(square(kr, 9, -0.1), to - from, from);

test('chaotic maps begin as in scsynth', () =>
  check(
    eachMap((parameters, [x, ...rest]) => ({
      still: [97, ...parameters, x, ...rest],
      'moving frequency': [wobble(kr, 7, 50, 130), ...parameters, x, ...rest],
      'moving parameters': [97, ...parameters.map((p) => stepping(p, p * 0.95)), x, ...rest],
      'moving first point': [97, ...parameters, stepping(x, 0.1), ...rest],
    })),
  ));

test('chaotic maps iterate at most once in a frame', () =>
  check(
    eachMap((parameters, point) => ({ fast: [50000, ...parameters, ...point] })),
    { seconds: 0.0005 },
  ));

test('chaotic maps go on as in scsynth', () =>
  assertAlike(
    eachMap((parameters, point) => ({ long: [15000, ...parameters, ...point] })),
    1,
    0.15,
  ));

test('a Henon map that escapes waits for other parameters', () =>
  check(
    combinations(
      'HenonN HenonL HenonC',
      () => ({
        'for ever': [197, 1.9, 0.3, 0.2, 0.4],
        'for a while': [197, stepping(1.9, 1.2), 0.3, 0.2, 0.4],
      }),
      { ar },
    ),
  ));

test('Logistic', () =>
  check(
    combinations('Logistic', () => ({
      still: [3.7, 97, 0.3],
      moving: [stepping(3, 3.5), wobble(kr, 7, 50, 130), 0.3],
      fast: [3.5, 50000, 0.3],
    })),
  ));

test('Spring', () =>
  check(
    combinations('Spring', (rate) => ({
      still: [square(rate, 9), 200, 0.001],
      moving: [square(rate, 9), wobble(rate, 5, 20, 300), wobble(kr, 7, 0, 0.01)],
    })),
  ));

test('Ball and TBall, up to the chance in their bounces', async () => {
  await check(
    combinations('Ball', (rate) => ({
      resting: [wobble(rate, 3, 0, 0.01), 10, 0.1, 1],
      dragged: [wobble(rate, 20, -1, 1), 1, 0.1, 3],
    })),
  );
  const floor = () => mul(ar.SinOsc(130, 0), 3);
  await assertAlike(
    combinations(
      'Ball TBall',
      () => ({ bouncing: [floor(), 30, 0.3, 0.0001], sticky: [floor(), 10, 0.3, 0.001] }),
      { ar },
    ),
    2,
    0.15,
  );
});
