import assert from 'node:assert/strict';
import { test } from 'node:test';
import { add, ar, dr, kr, mul, outputs } from '../support/defs.js';
import { assertLikeScsynth, renderBothWays } from '../support/scsynth.js';
import { chord, withInitialSamples, wobble } from './signals.js';

const sound = (step) =>
  Float32Array.from({ length: 300 }, (_, i) => Math.sin(i * step) + Math.sin(i * i * 0.003));
const buffer = {
  0: { rate: 44100, channels: [sound(0.21)] },
  1: { rate: 16000, channels: [sound(0.21)] },
  2: { rate: 44100, channels: [sound(0.21), sound(0.05)] },
  3: { rate: 44100, channels: [Float32Array.of(0.2, 1, 0.7, 0.5, 0.6, 0.1, 0, 0)] },
};
const check = (signals) => assertLikeScsynth(withInitialSamples(signals), { decibels: 60, buffer });

/** All outputs in one, each with its own weight. */
const weighed = (count, unit) =>
  outputs(count, unit)
    .map((one, i) => mul(one, 1 + i))
    .reduce(add);

const USUAL = {
  sound: 0,
  window: -1,
  channels: 1,
  seconds: 0.0213,
  pan: 0,
  room: 512,
  rate: 0.73,
  points: 2,
};
const COMMON = {
  plain: {},
  'control trigger': { trigger: kr.Impulse(77, 0) },
  'late trigger': { trigger: ar.Impulse(77, 0.4) },
  'very short': { seconds: 0.00001 },
  'moving length': { seconds: wobble(ar, 11, 0.002, 0.05) },
  'lengths on demand': { seconds: dr.Dseq(Infinity, 0.01, 0.02, 0.004) },
  stereo: { channels: 2, pan: wobble(ar, 5, -1.3, 1.3) },
  ring: { channels: 5, pan: wobble(ar, 5, -2.3, 2.3) },
};
const WINDOWED = { ...COMMON, window: { window: 3 }, crowded: { room: 4, seconds: 0.09 } };
const SAMPLED = {
  'another sample rate': { sound: 1 },
  'no interpolation': { points: 1, rate: 0.75 },
  cubic: { points: 4 },
  backwards: { rate: -1.37 },
  'moving rate': { rate: wobble(ar, 7, 0.2, 2) },
};

/** The cases, for a unit whose inputs are made from their settings. */
const granular = (name, cases, inputs) =>
  Object.fromEntries(
    Object.entries(cases).map(([label, changes]) => {
      const settings = { trigger: ar.Impulse(77, 0), ...USUAL, ...changes };
      return [`${name} ${label}`, weighed(settings.channels, ar[name](...inputs(settings)))];
    }),
  );

test('GrainSin, GrainFM and GrainIn', () => {
  const around = (...middle) => {
    return (one) => [one.trigger, one.seconds, ...middle, one.pan, one.window, one.room];
  };
  return check({
    ...granular('GrainSin', WINDOWED, around(wobble(ar, 9, 300, 900))),
    ...granular('GrainFM', WINDOWED, around(wobble(ar, 9, 300, 900), 170, wobble(kr, 3, 0, 5))),
    ...granular('GrainIn', WINDOWED, around(chord(ar))),
  });
});

test('GrainBuf and TGrains', () =>
  check({
    ...granular('GrainBuf', { ...WINDOWED, ...SAMPLED }, (one) => [
      ...[one.trigger, one.seconds, one.sound, one.rate, wobble(kr, 3, -0.2, 1.2), one.points],
      ...[one.pan, one.window, one.room],
    ]),
    ...granular(
      'TGrains',
      { ...COMMON, ...SAMPLED, crowded: { trigger: ar.Impulse(900, 0), seconds: 0.1 } },
      (one) => [
        ...[one.trigger, one.sound, one.rate, wobble(kr, 3, 0, 0.006), one.seconds, one.pan],
        ...[wobble(kr, 4, 0.1, 1), one.points],
      ],
    ),
  }));

const warped = (cases) =>
  granular(
    'Warp1',
    cases,
    ({ sound, rate, seconds, window, overlaps = 3, scatter = 0, points }) => [
      ...[sound, wobble(kr, 3, 0.1, 0.9), rate, seconds, window, overlaps, scatter, points],
    ],
  );

test('Warp1', () =>
  check(
    warped({
      plain: {},
      ...SAMPLED,
      window: { window: 3 },
      'moving length': COMMON['moving length'],
      dense: { overlaps: 8.5 },
      sparse: { overlaps: 0.6 },
      stereo: { channels: 2, sound: 2 },
    }),
  ));

test('Warp1 with windows of random lengths is as loud as in scsynth', async () => {
  const signals = warped({ scattered: { scatter: 0.8, seconds: 0.004 } });
  const [{ theirs, ours }] = await renderBothWays(signals, { seconds: 2, buffer });
  const power = (samples) => samples.reduce((sum, x) => sum + x * x, 0);
  assert.ok(Math.abs(10 * Math.log10(power(ours) / power(theirs))) < 0.7);
});

test('PSinGrain', () =>
  check({
    long: add(ar.PSinGrain(440, 0.2, 0.5), 0.01),
    short: add(ar.PSinGrain(1234.5, 0.003, 1), 0.01),
  }));
