import { test } from 'node:test';
import { add, after, ir, kr } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import { combinations, filled, hertzAt, sliding, withInitialSamples, wobble } from './signals.js';

const check = (signals, decibels) => assertLikeScsynth(withInitialSamples(signals), { decibels });
const VALUES = [0.1, 0.5, -0.3, 0.4, 0.9, -0.5, 0.2, -0.2];
// At a negative multiple of the size, scsynth's DegreeToKey reads past the table.
const across = (rate) => sliding(rate, -6.7, 21.7);

const wave = (harmonic, points = 64) =>
  Array.from({ length: points }, (_, i) => Math.sin((2 * Math.PI * harmonic * i) / points + 1));

const asWavetable = (points) =>
  points.flatMap((from, i) => {
    const to = points[(i + 1) % points.length];
    return [2 * from - to, to - from];
  });

test('look-ups', () =>
  check({
    ...combinations('Index IndexL WrapIndex FoldIndex DegreeToKey', (rate) => ({
      mono: [filled(VALUES), across(rate), 12],
      stereo: [filled(VALUES, 2), across(rate), 7],
      'control index': [filled(VALUES), across(kr), 12],
    })),
    ...combinations('Shaper', (rate) => ({
      wide: [filled(asWavetable(wave(1.3))), sliding(rate, -1.4, 1.4)],
    })),
  }));

test('searches', () =>
  check(
    combinations('DetectIndex IndexInBetween', (rate) => ({
      steps: [filled([3, 5, 6, 6, 11, 2]), rate.Stepper(rate.Impulse(99, 0), 0, 0, 14, 1, 0)],
      smooth: [filled([-9, -2, 0.5, 11, 12]), across(rate)],
    })),
  ));

const oscillators = (name, table) =>
  combinations(name, (rate) => ({
    steady: [table(), hertzAt(rate, 441.3), 0],
    backwards: [table(), hertzAt(rate, -200.7), 1.3],
    'moving frequency': [table(), wobble(rate, 9, 20, 90), 0.4],
    'control frequency': [table(), wobble(kr, 9, 20, 90), 0],
    'moving phase': [table(), 30, wobble(rate, 9, -3, 5)],
    'control phase': [table(), 30, wobble(kr, 9, -3, 5)],
    'both moving': [table(), wobble(rate, 9, 20, 90), wobble(kr, 7, -3, 5)],
  }));

test('Osc, OscN and COsc', () => {
  const table = () => filled(asWavetable(wave(3)));
  return check(
    {
      ...oscillators('Osc', table),
      ...oscillators('OscN', () => filled(wave(1, 512))),
      ...combinations('COsc', (rate) => ({
        steady: [table(), hertzAt(rate, 441.3), 7],
        moving: [table(), wobble(rate, 9, 20, 90), wobble(rate, 5, 0, 9)],
      })),
    },
    55,
  );
});

test('VOsc and VOsc3', () => {
  const among = (place) => {
    const most = ir.MaxLocalBufs(4);
    const tables = [1, 2, 5, 3].map((harmonic) => filled(asWavetable(wave(harmonic)), 1, most));
    return after(...tables, add(tables[0], place));
  };
  return check(
    {
      ...combinations('VOsc', (rate) => ({
        still: [among(1.3), hertzAt(rate, 441.3), 0.7],
        swept: [among(wobble(kr, 9, 0.1, 2.9)), wobble(rate, 9, 20, 90), 0],
        'control phase': [among(0.5), 30, wobble(kr, 9, -3, 5)],
        'moving phase': [among(0.5), 30, wobble(rate, 9, -3, 5)],
      })),
      ...combinations('VOsc3', (rate) => ({
        still: [among(1.3), 50, 71.3, 93],
        swept: [among(wobble(kr, 9, 0.1, 2.9)), wobble(rate, 9, 20, 90), 40, 77],
      })),
    },
    40,
  );
});
