import { test } from 'node:test';
import { ar, kr, mul, scaled } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import {
  chord,
  combinations,
  eachOutput,
  hertzAt,
  square,
  withInitialSamples,
  wobble,
} from './signals.js';

const check = (signals, options) => assertLikeScsynth(withInitialSamples(signals), options);

/** Settings that hold still and that move, each given as [low, high]. */
function settings(rate, ...ranges) {
  const moving = (source) => ranges.map((range, i) => wobble(source, 13 + 4 * i, ...range));
  const stepping = scaled(square(kr, 11), -0.3, 1);
  const still = ranges.map(([low]) => low);
  return {
    still: [chord(rate), ...still],
    moving: [chord(rate), ...moving(kr)],
    'moving at audio rate': [chord(rate), ...moving(ar)],
    'first moving at audio rate': [chord(rate), moving(ar)[0], ...still.slice(1)],
    'last stepping': [chord(rate), ...still.slice(0, -1), mul(stepping, still.at(-1))],
  };
}

const cutoff = (rate) => [hertzAt(rate, 700), hertzAt(rate, 3000)];
const tuned =
  (...ranges) =>
  (rate) =>
    settings(rate, cutoff(rate), ...ranges);

test('two-pole filters', () =>
  check({
    ...combinations('LPF HPF', tuned()),
    ...combinations('RLPF RHPF BPF BRF Resonz TwoPole TwoZero APF', tuned([0.2, 0.9])),
    ...combinations('Ringz', tuned([0.01, 0.2])),
    ...combinations('MidEQ', tuned([0.2, 0.9], [-9, 12])),
    ...combinations('Formlet', tuned([0.01, 0.02], [0.05, 0.2])),
  }));

test('two-pole filters at the ends of their ranges', () =>
  check({
    ...combinations('LPF HPF', () => ({ low: [chord(ar), 5], high: [chord(ar), 21900] }), { ar }),
    ...combinations(
      'RLPF RHPF Ringz',
      () => ({ 'no width': [chord(ar), 1100, 0], quarter: [chord(ar), 11025, 0.01] }),
      { ar },
    ),
  }));

test('cookbook filters and SOS', () =>
  check({
    ...combinations('BLowPass BHiPass BAllPass BBandPass BBandStop', tuned([0.3, 1.5]), { ar }),
    ...combinations('BPeakEQ BLowShelf BHiShelf', tuned([0.7, 1.5], [-9, 12]), { ar }),
    ...combinations('SOS', (rate) =>
      settings(rate, [0.1, 0.3], [0.2, 0.4], [-0.1, 0.2], [0.9, 1.2], [-0.5, -0.4]),
    ),
  }));

test('Klank', () => {
  const modes = [55, 0.02, 2, 421, 0.2, 0.5, 5100, 0.1, 0];
  const variations = () => ({
    plain: [chord(ar), 1, 0, 1, ...modes],
    scaled: [ar.Impulse(9, 0), 1.7, 31, 0.3, ...modes],
  });
  return check(combinations('Klank', variations, { ar }), { decibels: 60 });
});

test('MoogFF', () =>
  check(
    combinations('MoogFF', (rate) => ({
      still: [chord(rate), hertzAt(rate, 900), 2, 0],
      moving: [chord(rate), wobble(kr, 13, ...cutoff(rate)), wobble(kr, 17, -1, 5), 0],
      reset: [chord(rate), hertzAt(rate, 900), 3, square(kr, 23, -1)],
    })),
  ));

test('filters with one coefficient', () =>
  check(
    combinations('OnePole OneZero LeakDC Integrator', (rate) => ({
      ...settings(rate, [0.9, -0.8]),
      negative: [chord(rate), -0.7],
    })),
  ));

test('fixed taps', () =>
  check(
    combinations('HPZ1 LPZ1 HPZ2 LPZ2 BPZ2 BRZ2 Delay1 Delay2', (rate) => ({
      chord: [chord(rate)],
      steps: [square(rate, 19)],
    })),
  ));

test('lags and decays', () => {
  const timed = (count) => (rate) => ({
    ...settings(
      rate,
      ...[
        [0.004, 0.03],
        [0.05, 0.01],
      ].slice(0, count),
    ),
    steps: [square(rate, 9), 0.003, 0.02].slice(0, count + 1),
    instant: [square(rate, 9), 0, 0.02].slice(0, count + 1),
  });
  return check({
    ...combinations('Lag Lag2 Lag3 Decay', timed(1)),
    ...combinations('LagUD Lag2UD Lag3UD Decay2', timed(2)),
  });
});

test('Slew and Ramp', () =>
  check({
    ...combinations('Slew', (rate) => ({
      ...settings(rate, [30, 90], [70, 20]),
      steps: [square(rate, 9), 200, 50],
    })),
    // A period of an even number of frames never ends with a block, where scsynth misreads.
    ...combinations('Ramp', (rate) => ({ still: [chord(rate), 200.5 / 44100] })),
    'Ramp.kr moving': kr.Ramp(chord(kr), wobble(kr, 7, 0, 0.02)),
  }));

test('FOS, Median and VarLag', () =>
  check({
    ...combinations('FOS', (rate) => settings(rate, [0.3, 0.5], [-0.2, 0.4], [0.9, -0.5])),
    ...combinations('Median', (rate) =>
      Object.fromEntries([1, 3, 4, 31].map((length) => [length, [length, chord(rate)]])),
    ),
    ...combinations('VarLag', () => ({
      steps: [square(kr, 9), 0.02, 0.3],
      interrupted: [square(kr, 9), 0.09, -1],
      retimed: [square(kr, 5), scaled(square(kr, 17), 0.03, 0.05), 0],
      instant: [square(kr, 9), 0, 0.5],
    })),
  }));

test('Hilbert and FreqShift', () =>
  check({
    ...eachOutput(2, { Hilbert: ar.Hilbert(chord(ar)) }),
    ...combinations(
      'FreqShift',
      (rate) => ({
        ...settings(rate, [-300, 200], [1, 4]),
        'phase at audio rate': [chord(ar), 70, wobble(ar, 9, 0, 5)],
      }),
      { ar },
    ),
  }));
