// Random units cannot match sample for sample, so their statistics are compared.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { after, ar, dr, ir, kr } from '../support/defs.js';
import { assertAlike, RATE, renderBothWays } from '../support/scsynth.js';
import { combinations, hertzAt, wobble } from './signals.js';

const NOISES = 'WhiteNoise ClipNoise GrayNoise BrownNoise';
const LOW_NOISES =
  'LFNoise0 LFNoise1 LFNoise2 LFClipNoise LFDNoise0 LFDNoise1 LFDNoise3 LFDClipNoise';

const frequencies = (rate) => ({
  still: [hertzAt(rate, 5100)],
  moving: [wobble(kr, 3, hertzAt(rate, 3000), hertzAt(rate, 15000))],
  'past the sample rate': [hertzAt(rate, 70000)],
});

const noises = (rates) => ({
  ...combinations(NOISES, () => ({ plain: [] }), rates),
  ...combinations(`${LOW_NOISES} Dust Dust2`, frequencies, rates),
});

test('noise at audio rate', () => assertAlike(noises({ ar }), 1, 0.12));

test('noise at control rate', () =>
  assertAlike(
    combinations('WhiteNoise LFNoise1 LFNoise2 LFDNoise3 Dust', () => ({ plain: [200] }), { kr }),
    8,
    0.12,
  ));

test('pink noise and Crackle', () =>
  assertAlike({ pink: ar.PinkNoise(), crackle: ar.Crackle(1.9) }, 8, 0.25));

test('random numbers', () => {
  const clock = () => ar.Impulse(11025, 0);
  const drawn = (stream) => ar.Demand(clock(), 0, stream);
  const scalars = (name, ...range) => Array.from({ length: 1000 }, () => ir[name](...range));
  const listed = (...unit) => drawn(dr.Drand(Infinity, ...scalars(...unit)));
  return assertAlike(
    {
      TRand: ar.TRand(-1, 3, clock()),
      TIRand: ar.TIRand(-2, 3, clock()),
      'TIRand of fractions': ar.TIRand(0.7, 2.7, clock()),
      TExpRand: ar.TExpRand(0.1, 3, clock()),
      CoinGate: ar.CoinGate(0.3, clock()),
      Dwhite: drawn(dr.Dwhite(Infinity, -1, 3)),
      Diwhite: drawn(dr.Diwhite(Infinity, -1.4, 2.6)),
      Drand: drawn(dr.Drand(Infinity, 1, dr.Dseq(1, 2, 3), 9)),
      Rand: listed('Rand', -1, 3),
      IRand: listed('IRand', -2, 1),
      ExpRand: listed('ExpRand', 1, 5),
      'LinRand, low': listed('LinRand', 1, 5, 0),
      'LinRand, high': listed('LinRand', 1, 5, 1),
      NRand: listed('NRand', 1, 5, 3),
      TWindex: ar.TWindex(clock(), 0, 0.2, 0.1, 0.7),
      'TWindex, normalized': ar.TWindex(clock(), 1, 5, 0, 2, 1),
      'TWindex, short of 1': ar.TWindex(clock(), 0, 0.2, 0.1, 0.2),
      Dxrand: drawn(dr.Dxrand(Infinity, 1, dr.Dseq(1, 2, 3), 9)),
      Dwrand: drawn(dr.Dwrand(Infinity, 3, 0.6, 0.1, 0.3, 1, dr.Dseq(1, 2, 3), 9)),
      Dshuf: drawn(dr.Dseq(Infinity, dr.Dshuf(2, 1, 2, 4, 9))),
      Dbrown: drawn(dr.Dbrown(Infinity, -1, 3, 0.9)),
      Dibrown: drawn(dr.Dibrown(Infinity, -1.4, 7.6, 2.7)),
    },
    1,
    0.12,
  );
});

test('Gendy, with each distribution', () => {
  const signals = {};
  for (let law = 0; law < 7; law++) {
    // The last distribution draws nothing, and needs a signal.
    const laws = [
      law,
      law,
      ...(law < 6 ? [0.8, 0.7] : [wobble(kr, 31, 0, 1), wobble(kr, 47, 0, 1)]),
    ];
    signals[`Gendy1 ${law}`] = ar.Gendy1(...laws, 300, 900, 0.5, 0.5, 12, 12);
    signals[`Gendy2 ${law}`] = ar.Gendy2(...laws, 300, 900, 0.5, 0.5, 12, 9, 1.17, 0.31);
    // The median takes out scsynth's spikes, on lines that are shorter than a frame.
    signals[`Gendy3 ${law}`] = ar.Median(5, ar.Gendy3(...laws, 440, 0.5, 0.5, 12, 0));
  }
  return assertAlike(signals, 2, 0.12);
});

test('RandSeed makes the numbers come again', async () => {
  const seeded = (seed) =>
    after(ar.RandSeed(kr.LFPulse(RATE / 512, 0, 0.5), seed), ar.WhiteNoise());
  const renders = await renderBothWays({ first: seeded(7), second: seeded(8) });
  const period = (samples, index) => samples.subarray(448 + 512 * index, 448 + 512 * (index + 1));
  for (const { ours } of renders) assert.deepEqual(period(ours, 1), period(ours, 2));
  assert.notDeepEqual(period(renders[0].ours, 1), period(renders[1].ours, 1));
  assert.deepEqual(period(renders[0].theirs, 1), period(renders[0].theirs, 2));
});
