import assert from 'node:assert/strict';
import { test } from 'node:test';
import { add, after, ar, dr, ir, kr, mul } from '../support/defs.js';
import { assertLikeScsynth, renderBothWays } from '../support/scsynth.js';
import { blank, chord, filled, sliding, square, withInitialSamples, wobble } from './signals.js';

const SIZE = 256;
const check = (signals, decibels) => assertLikeScsynth(withInitialSamples(signals), { decibels });

// Both have something in every bin, the two ends too.
const buzz = add(add(mul(ar.LFSaw(317.3, 0), 0.5), chord(ar)), 0.05);
const rasp = add(ar.LFPulse(211.7, 0, 0.3), -0.4);

function chains(...sounds) {
  const most = ir.MaxLocalBufs(sounds.length);
  return sounds.map((sound) => kr.FFT(blank(SIZE, 1, most), sound, 0.5, 0, 1, 0));
}

const heard = (chain) => ar.IFFT(chain, 0, 0);

/** Cases are 'Name label': settings. */
const through = (sounds, cases) =>
  Object.fromEntries(
    Object.entries(cases).map(([label, settings]) => [
      label,
      heard(kr[`PV_${label.split(' ')[0]}`](...chains(...sounds), ...settings)),
    ]),
  );

test('FFT and IFFT', () => {
  const both = ({ size = SIZE, hop = 0.5, shape = 0, active = 1, window = 0, rate = ar }) =>
    rate.IFFT(kr.FFT(blank(size), chord(rate), hop, shape, active, window), shape, window);
  return check({
    usual: both({}),
    large: both({ size: 4096 }),
    smallest: both({ size: 64, hop: 1 }),
    Hann: both({ hop: 0.25, shape: 1 }),
    rectangle: both({ hop: 1, shape: -1 }),
    'odd hop': both({ size: 1024, hop: 0.3 }),
    'tiny hop': both({ hop: 0.01 }),
    padded: both({ size: 1024, window: 256 }),
    paused: both({ active: square(kr, 13) }),
    control: both({ size: 128, rate: kr, hop: 0.25 }),
    chain: chains(buzz)[0],
  });
});

test('PV units on real and imaginary parts', () =>
  check({
    ...through([buzz], {
      BrickWall: [sliding(kr, -1.2, 1.2)],
      RectComb: [wobble(kr, 3, 1, 12), wobble(kr, 5, 0, 1), wobble(kr, 7, 0.1, 0.9)],
      'RectComb out of range': [-7.3, 1.4, 0.5],
      BinShift: [wobble(kr, 3, 0.3, 2), wobble(kr, 5, -9, 9), 0],
      'BinShift interpolated': [wobble(kr, 3, 0.3, 2), wobble(kr, 5, -9, 9), 1],
      PhaseShift90: [],
      PhaseShift270: [],
      Conj: [],
      ConformalMap: [0.02, -0.03],
      'ConformalMap strong': [0.7, 0.4],
    }),
    ...through([buzz, rasp], {
      Add: [],
      Mul: [],
      Div: [],
      Copy: [],
      BinWipe: [sliding(kr, -1.2, 1.2)],
      RectComb2: [5, wobble(kr, 5, 0, 1), 0.4],
    }),
  }));

// scsynth takes magnitudes and phases from coarse tables.
test('PV units on magnitudes and phases', () =>
  check(
    {
      ...through([buzz], {
        MagAbove: [3],
        MagBelow: [3],
        MagClip: [2],
        LocalMax: [4],
        MagSquared: [],
        MagFreeze: [square(kr, 13, -1)],
        'MagFreeze from the start': [square(kr, 13)],
        MagSmear: [sliding(kr, -3, 20)],
        'MagSmear wide': [500],
        MagShift: [wobble(kr, 3, 0.3, 2), wobble(kr, 5, -9, 9)],
        PhaseShift: [wobble(kr, 3, -7, 7), 0],
        'PhaseShift gathering': [0.7, 1],
      }),
      ...through([buzz, rasp], { MagMul: [], MagDiv: [0.5], Max: [], Min: [], CopyPhase: [] }),
    },
    50,
  ));

test('PV_LocalMax at the ends of the spectrum', () => {
  const peaks = (levels) => {
    const [lowest, ...inner] = [...levels].map(Number);
    const buffer = filled([-lowest, -inner.pop(), ...inner.flatMap((level) => [level, 0])]);
    const chain = kr.PV_LocalMax(kr.FFTTrigger(buffer, 0, 1), 1.5);
    return [levels, after(chain, ar.Index(buffer, ar.Phasor(0, 1, 0, 16, 0)))];
  };
  return assertLikeScsynth(
    Object.fromEntries(['288273175', '317366843', '878521484', '197514339'].map(peaks)),
  );
});

test('FFTTrigger, Unpack1FFT and PackFFT', () => {
  const bins = Array.from({ length: SIZE }, (_, i) => 9 * Math.sin(i * i));
  const packed = (first, last, clears) => {
    const [chain] = chains(buzz);
    const values = Array.from({ length: last - first + 1 }, (_, i) => [
      mul(dr.Unpack1FFT(chain, SIZE, last - i, 0), 0.5),
      dr.Unpack1FFT(chain, SIZE, first + i, 1),
    ]).flat();
    return heard(kr.PackFFT(chain, SIZE, first, last, clears, values.length, ...values));
  };
  const unpacked = (bin, measure) => {
    const [chain] = chains(buzz);
    return kr.Demand(chain, 0, dr.Unpack1FFT(chain, SIZE, bin, measure));
  };
  const triggered = (isPolar) => {
    const most = ir.MaxLocalBufs(2);
    const chain = kr.FFTTrigger(filled(bins, 1, most), 0.5, isPolar);
    return heard(kr.PV_Copy(chain, kr.FFTTrigger(blank(SIZE, 1, most), 0.5, 0)));
  };
  return check(
    {
      trigger: kr.FFTTrigger(blank(1024), 0.3, 0),
      complex: triggered(0),
      polar: triggered(1),
      magnitude: unpacked(5, 0),
      phase: unpacked(5, 1),
      lowest: unpacked(0, 0),
      highest: unpacked(SIZE / 2, 0),
      all: packed(0, SIZE / 2, 0),
      some: packed(3, 20, 0),
      'only some': packed(3, 20, 1),
    },
    50,
  );
});

test('the random PV units change a sound as much as in scsynth', async () => {
  const again = kr.Impulse(200, 0);
  const noise = ar.WhiteNoise();
  const changed = {
    ...through([noise], {
      MagNoise: [],
      RandComb: [0.7, again],
      Diffuser: [1],
      'Diffuser partly': [0.3],
      BinScramble: [0.6, 0.2, again],
    }),
    ...through([noise, ar.WhiteNoise()], { RandWipe: [0.3, again] }),
  };
  const late = ar.DelayN(noise, 0.01, (SIZE - 63.5) / 44100);
  const signals = Object.fromEntries(
    Object.entries(changed).flatMap(([label, signal]) => [
      [label, signal],
      [`${label}, less its input`, add(signal, mul(late, -1))],
    ]),
  );
  const power = (samples) => samples.reduce((sum, x) => sum + x * x, 0);
  for (const { label, theirs, ours } of await renderBothWays(signals, { seconds: 1 })) {
    const decibels = 10 * Math.log10(power(ours) / power(theirs));
    assert.ok(Math.abs(decibels) < 1, `${label}: ${decibels} dB`);
  }
});
