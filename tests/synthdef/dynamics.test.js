import { test } from 'node:test';
import { after, ar, kr, mul } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import { chord, combinations, square, withInitialSamples, wobble } from './signals.js';

const check = (signals, options) => assertLikeScsynth(withInitialSamples(signals), options);
const swelling = (rate) => mul(chord(rate), wobble(rate, 11, 0.05, 2));
const bursts = (rate) => mul(chord(rate), square(rate, 9, -2));

test('Amplitude', () =>
  check({
    ...combinations('Amplitude', (rate) => ({
      still: [swelling(rate), 0.005, 0.05],
      negative: [mul(swelling(rate), -1), 0.02, 0.01],
      instant: [swelling(rate), 0, 0],
      moving: [swelling(rate), wobble(kr, 7, 0.001, 0.02), wobble(kr, 9, 0.01, 0.1)],
    })),
    'audio into control': kr.Amplitude(swelling(ar), 0.005, 0.05),
    'audio into control, moving': kr.Amplitude(swelling(ar), wobble(kr, 7, 0.001, 0.02), 0.05),
  }));

test('Compander', () => {
  const times = [wobble(kr, 5, 0.001, 0.01), wobble(kr, 7, 0.01, 0.1)];
  const variations = (rate) => ({
    compressor: [swelling(rate), swelling(rate), 0.3, 1, 0.3, 0.005, 0.05],
    gate: [swelling(rate), swelling(rate), 0.5, 4, 1, 0.002, 0.01],
    sustainer: [bursts(rate), bursts(rate), 0.5, 0.5, 1, 0, 0.1],
    'side chain': [chord(rate), swelling(rate), wobble(kr, 3, 0.1, 0.6), 1.5, 0.5, ...times],
  });
  return check(combinations('Compander', variations, { ar }));
});

test('Limiter and Normalizer', () =>
  check(
    combinations('Limiter Normalizer', (rate) => ({
      still: [swelling(rate), 0.5, 0.01],
      short: [swelling(rate), 0.5, 0.0003],
      moving: [swelling(rate), wobble(kr, 7, 0.1, 0.9), 0.013],
      'after silence': [bursts(rate), 0.3, 0.01],
    })),
  ));

test('DetectSilence', () => {
  const freed = (rate, action) =>
    after(rate.DetectSilence(bursts(rate), 0.01, 0.02, action), ar.SinOsc(440, 0));
  return assertLikeScsynth({
    ...combinations('DetectSilence', (rate) => ({
      flag: [bursts(rate), 0.01, 0.02, 0],
      moving: [bursts(rate), wobble(kr, 7, 0.01, 0.5), wobble(kr, 9, 0.001, 0.03), 0],
    })),
    'frees at audio rate': freed(ar, 2),
    'frees at control rate': freed(kr, 2),
  });
});
