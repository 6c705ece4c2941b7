import assert from 'node:assert/strict';
import { test } from 'node:test';
import { add, after, ar, binary, dr, ir, kr, mul, outputs, sink } from '../support/defs.js';
import { assertLikeScsynth, renderSignal } from '../support/scsynth.js';
import {
  chord,
  combinations,
  eachOutput,
  sliding,
  square,
  withInitialSamples,
  wobble,
} from './signals.js';

const check = (signals, options) => assertLikeScsynth(withInitialSamples(signals), options);
const swelling = (rate) => mul(chord(rate), wobble(rate, 7, -1, 0.3));

test('extremes', () =>
  check({
    ...combinations('Peak RunningMax RunningMin', (rate) => ({
      never: [swelling(rate), 0],
      reset: [swelling(rate), square(rate, 23)],
      'control reset': [swelling(rate), square(kr, 23, -1)],
    })),
    ...combinations('PeakFollower', (rate) => ({ still: [swelling(rate), 0.99] })),
    'Peak.kr of audio': kr.Peak(swelling(ar), square(kr, 23)),
    'PeakFollower.kr of audio': kr.PeakFollower(swelling(ar), 0.99),
  }));

// Within a block, scsynth bends a decay that moves, and we do not.
test('PeakFollower with a moving decay', () =>
  check(
    combinations('PeakFollower', (rate) => ({
      moving: [swelling(rate), wobble(kr, 11, 0.9, 0.999)],
    })),
    { decibels: 40 },
  ));

test('changes and periods', () =>
  check({
    ...combinations('LastValue', (rate) => ({ plain: [chord(rate), wobble(kr, 5, 0.1, 0.5)] })),
    ...combinations('MostChange LeastChange', (rate) => ({
      plain: [chord(rate), wobble(rate, 211, -1, 1)],
      'with ties': [square(rate, 31), mul(square(rate, 47), 2)],
      'of mixed rates': [wobble(rate, 11, -1, 1), wobble(kr, 7, 0, 1)],
    })),
    ...combinations('Timer ZeroCrossing Slope', (rate) => ({
      chord: [chord(rate)],
      impulses: [rate.Impulse(sliding(kr, 20, 90), 0)],
    })),
    ...combinations('RunningSum', (rate) => ({
      short: [chord(rate), 7],
      long: [chord(rate), 100],
    })),
  }));

test('triggers from one rate to the other', () =>
  check({
    T2K: kr.T2K(mul(ar.Impulse(97, 0), chord(ar))),
    'T2K of a wave': kr.T2K(swelling(ar)),
    T2A: ar.T2A(wobble(kr, 47, -1, 1), 0),
    'T2A with an offset': ar.T2A(wobble(kr, 47, -1, 1), wobble(kr, 5, 0, 63)),
  }));

test('functions of a signal', () =>
  check({
    ...combinations('Hasher', (rate) => ({ plain: [rate.Sweep(0, 1)] })),
    ...combinations('MantissaMask', (rate) => ({
      plain: [sliding(rate, -1, 1), sliding(kr, 0, 9)],
    })),
    ...combinations('ModDif', (rate) => ({
      still: [sliding(rate, -3, 3), 0.2, 1],
      moving: [sliding(rate, -3, 3), wobble(rate, 9, 0, 1), wobble(rate, 5, 1, 2)],
      'moving at control rate': [sliding(rate, -3, 3), wobble(kr, 9, 0, 1), wobble(kr, 5, 1, 2)],
    })),
    ...combinations('InRect', (rate) => ({
      plain: [wobble(rate, 31, -1, 1), wobble(rate, 47, -1, 1), -0.5, -0.2, 0.7, 0.9],
    })),
    ...combinations('AmpCompA', (rate) => ({
      plain: [sliding(rate, 20, 9000), 0, 0.32, 1],
      rooted: [sliding(rate, 20, 9000), sliding(kr, 200, 900), 0.1, 2],
    })),
    'AmpCompA.ir': ir.AmpCompA(300, 100, 0.32, 1),
  }));

test('bad values', () => {
  const bad = (rate) => binary(4, square(rate, 31), square(rate, 47));
  return check({
    ...combinations('CheckBadValues', (rate) => ({ plain: [bad(rate), 0, 0] })),
    ...combinations('Sanitize', (rate) => ({
      still: [bad(rate), 0.3],
      moving: [bad(rate), chord(rate)],
      'moving at control rate': [bad(rate), wobble(kr, 9, 2, 3)],
    })),
  });
});

test('Pitch', async () => {
  const pitch = (signal, changes) => {
    const settings = {
      first: 440,
      least: 60,
      most: 4000,
      searches: 100,
      bins: 256,
      median: 1,
      quietest: 0.01,
      peak: 0.5,
      stride: 1,
      clarity: 0,
    };
    return kr.Pitch(signal, ...Object.values({ ...settings, ...changes }));
  };
  const tune = () => ar.LFTri(kr.Duty(0.09, 0, 0, dr.Dseq(9, 220, 987, 131, 2500)), 0);
  const units = {
    tune: pitch(tune()),
    'with rests': pitch(mul(tune(), square(ar, 4))),
    'with overtones': pitch(add(ar.SinOsc(150, 0), ar.SinOsc(450, 0))),
    'out of range': pitch(tune(), { least: 200, most: 1200 }),
    median: pitch(tune(), { median: 7 }),
    downsampled: pitch(tune(), { stride: 4, searches: 200 }),
    'of a control signal': pitch(kr.SinOsc(47, 0), { least: 20, most: 100 }),
  };
  await check(eachOutput(2, units), { seconds: 0.5, decibels: 40 });
  // Ours is 2% higher.
  const clarity = pitch(add(ar.SinOsc(330, 0), mul(chord(ar), 0.7)), { clarity: 1 });
  await check(eachOutput(2, { clarity }), { decibels: 30 });
});

// With few bins, scsynth often stops short of the peak, up to 4% sharp.
test('Pitch finds the top of a peak however coarse its search', async () => {
  for (const hertz of [131, 220, 987]) {
    const unit = kr.Pitch(ar.LFTri(hertz, 0), 440, 60, 4000, 100, 16, 1, 0.01, 0.5, 1, 0);
    const found = (await renderSignal(outputs(2, unit)[0])).subarray(2000);
    assert.ok(
      found.every((x) => Math.abs(x / hertz - 1) < 0.02),
      `${hertz} Hz`,
    );
  }
});

test('the units that send messages leave the sound alone', async () => {
  const senders = (rate) => [
    rate.Poll(rate.Impulse(0, 0), chord(rate), -1, 1, 120),
    sink(rate.SendTrig(square(rate, 9), 0, 1)),
    sink(rate.SendReply(square(rate, 9), -1, 2, 47, 97, 1)),
    sink(rate.SendPeakRMS(20, 3, -1, 1, chord(rate), 2, 47, 97)),
    kr.RandID(1),
  ];
  await check({ ar: after(...senders(ar), chord(ar)), kr: after(...senders(kr), chord(ar)) });
  assert.deepEqual(await renderSignal(senders(ar)[0]), await renderSignal(chord(ar)));
});

test('InTrig and LagIn read control buses', () => {
  const written = (bus, reader) =>
    after(sink(kr.Out(bus, square(kr, 9), wobble(kr, 5, 1, 2))), reader);
  const once = (bus, reader) => after(sink(kr.Out(add(square(kr, 9), bus), 0.5)), reader);
  return assertLikeScsynth({
    LagIn: written(10, outputs(2, kr.LagIn(10, 0.05))[0]),
    'LagIn, second channel': written(20, outputs(2, kr.LagIn(20, 0.02))[1]),
    InTrig: once(30, kr.InTrig(30)),
  });
});
