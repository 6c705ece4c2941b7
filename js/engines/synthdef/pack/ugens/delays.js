// Delays, combs, allpasses and Freeverb.

/** @import { Family, Recipe } from './index.js' */

const TAPS = {
  N: 'load(past, at)',
  L: 'mix(load(past, at), load(past, at - 1), age % 1)',
  C: 'cubic(load(past, at + 1), load(past, at), load(past, at - 1), load(past, at - 2), age % 1)',
};

/** @type {(leastAge: number, step: string) => Recipe} */
const delayLine = (leastAge, step) => ({
  inputs: 'x longest seconds | fall',
  start: `size = 2 ** ceil(log2(ceil(longest * rate + 1) + 64 / span)); past = line(size + 3);
    first = 0`,
  run: `age = ramp(clip(float(seconds * rate), ${leastAge}, size), 1); at = tick - (age | 0); ${step}`,
});

/** @param {keyof TAPS} kind */
const delay = (kind) =>
  delayLine(1, `store(past, tick, x); ifKnown(seconds == 0) ? x : ${TAPS[kind]}`);

/** @type {(kind: keyof TAPS, output: string) => Recipe} */
const comb = (kind, output) =>
  delayLine(
    kind === 'C' ? 2 : 1,
    `feedback = ramp(seconds ? sign(fall) * .001 ** (seconds / abs(fall)) : 0, 1); echo = ${TAPS[kind]};
    fed = store(past, tick, x + echo * feedback); ${output}`,
  );
const ALLPASS = 'echo - fed * feedback';

// All twelve lines turn in one ring, 2000 frames apart. A comb keeps its damped level just ahead of
// where it writes.
const FREEVERB = `(ring, at, dry, spread, feedback, damping) => {
  let wet = 0;
  for (let length of [1116, 1188, 1277, 1356, 1422, 1491, 1557, 1617, 556, 441, 341, 225]) {
    at += 2e3;
    let echo = ring[at - length - spread & 32767], older = ring[at - length - spread - 1 & 32767];
    ring[at & 32767] = length > 556
      ? dry + feedback * (ring[at + 2 & 32767] = older + damping * (ring[at + 1 & 32767] - older))
      : wet + older / 2;
    wet = length > 556 ? echo + wet : echo - wet;
  }
  return wet;
}`;

/** @type {(signals: string, dry: string) => Recipe} */
const freeverb = (signals, dry) => ({
  inputs: `${signals} | share room damping`,
  helper: ['synthFreeverb', FREEVERB],
  start: 'ring = line(32768)',
  run: `wet = call(ring, tick, ${dry} * .015, channel * 23,
      clip(room, 0, 1) * .28 + .7, clip(damping, 0, 1) * .4);
    input(channel) * (1 - clip(share, 0, 1)) + wet * clip(share, 0, 1)`,
});

/** @type {Family} */
export const delays = {
  DelayN: delay('N'),
  DelayL: delay('L'),
  DelayC: delay('C'),
  CombN: comb('N', 'echo'),
  CombL: comb('L', 'echo'),
  CombC: comb('C', 'echo'),
  AllpassN: comb('N', ALLPASS),
  AllpassL: comb('L', ALLPASS),
  AllpassC: comb('C', `at < -1 ? 0 : ${ALLPASS}`),
  FreeVerb: freeverb('x', 'x'),
  FreeVerb2: freeverb('left right', '(left + right)'),
};
