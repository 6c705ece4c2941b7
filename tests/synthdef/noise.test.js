// Random units cannot match sample for sample, so their statistics are compared.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { rms } from '../support/audio.js';
import { ar, dr, ir, kr } from '../support/defs.js';
import { renderBothWays } from '../support/scsynth.js';
import { combinations, hertzAt, wobble } from './signals.js';

/** The mean and the deviation, and the size of the changes over short and long spans. */
function statistics(samples) {
  const mean = samples.reduce((sum, x) => sum + x) / samples.length;
  const change = (span) => rms(samples.subarray(span).map((x, i) => x - samples[i]));
  return { mean, spreads: [rms(samples.map((x) => x - mean)), ...[1, 8, 64].map(change)] };
}

async function assertAlike(signals, seconds, tolerance) {
  const faults = (await renderBothWays(signals, { seconds })).flatMap((renders) => {
    const [theirs, ours] = [renders.theirs, renders.ours].map(statistics);
    const errors = ours.spreads.map((spread, i) => spread / theirs.spreads[i] - 1);
    errors.push((ours.mean - theirs.mean) / theirs.spreads[0] / 2);
    const isAlike = errors.every((error) => Math.abs(error) < tolerance);
    return isAlike ? [] : [`${renders.label}: ${errors.map((error) => error.toFixed(2))}`];
  });
  assert.ok(faults.length === 0, faults.join('\n'));
}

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
    },
    1,
    0.12,
  );
});
