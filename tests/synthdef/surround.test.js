import { test } from 'node:test';
import { ar, kr } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import { chord, combinations, eachOutput, withInitialSamples, wobble } from './signals.js';

const other = (rate) => wobble(rate, 131, -1, 1);

/** Every output of a UGen, with its settings standing still and moving at each rate. */
function panned(name, count, signalsAt, ...ranges) {
  const moving = (rate) => ranges.map((range, i) => wobble(i ? kr : rate, 5 + 2 * i, ...range));
  const variations = (rate) => ({
    still: [...signalsAt(rate), ...ranges.map(([low, high]) => low + 0.7 * (high - low))],
    moving: [...signalsAt(rate), ...moving(kr)],
    ...(rate === ar && { 'moving at audio rate': [...signalsAt(rate), ...moving(ar)] }),
  });
  return eachOutput(count, combinations(name, variations));
}

const check = (...groups) =>
  assertLikeScsynth(withInitialSamples(Object.assign({}, ...groups)), { decibels: 60 });
const mono = (rate) => [chord(rate)];
const stereo = (rate) => [chord(rate), other(rate)];
const [POSITION, LEVEL] = [
  [-1.6, 1.5],
  [0.2, 1],
];

test('Pan4 and Rotate2', () =>
  check(
    panned('Pan4', 4, mono, POSITION, [-1.3, 1.1], LEVEL),
    panned('Rotate2', 2, stereo, POSITION),
  ));

test('PanAz', async () => {
  await check(panned('PanAz', 2, mono, POSITION, LEVEL, [2, 2], [0.5, 0.5]));
  await check(panned('PanAz', 5, mono, POSITION, LEVEL, [4.6, 5.5], [0, 1]));
});

test('ambisonics', () =>
  check(
    panned('PanB2', 3, mono, POSITION, LEVEL),
    panned('BiPanB2', 3, stereo, POSITION, LEVEL),
    panned('PanB', 4, mono, POSITION, [-1, 1], LEVEL),
    panned('DecodeB2', 5, (rate) => [...stereo(rate), wobble(rate, 77, -1, 1)], [0, 0.5]),
  ));
