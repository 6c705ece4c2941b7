import { test } from 'node:test';
import { after, ar, kr, scaled, sink } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import { combinations, withInitialSamples, wobble } from './signals.js';

const NONE = -99;

/** Stages are [level, seconds, shape, curve]. */
const envelope = (make, gate, stages, { release = NONE, loop = NONE, action = 0 } = {}) =>
  make.EnvGen(gate, 0.9, 0.05, 1.1, action, 0.1, stages.length, release, loop, ...stages.flat());

const gates = {
  open: 1,
  k: kr.LFPulse(13.3, 0, 0.6),
  a: ar.LFPulse(13.3, 0, 0.6),
  late: kr.LFPulse(9.1, 0.7, 0.6),
  forced: scaled(kr.LFPulse(7.3, 0, 0.4), 2.02, -1.02),
};

test('EnvGen is like scsynth in every shape, with every kind of gate', () => {
  const signals = {};
  for (const [rate, make] of Object.entries({ ar, kr })) {
    for (const [name, gate] of Object.entries(gates)) {
      for (let shape = 0; shape <= 8; shape++) {
        const stages = [
          [1, 0.011, shape, -3],
          [0.4, 0.013, shape, 2],
          [0.7, 0, shape, 0],
          [0.1, 0.017, shape, 0],
        ];
        signals[`${rate} ${name} ${shape}`] = envelope(make, gate, stages, { release: 3 });
        if (shape !== 1) continue;
        signals[`${rate} ${name} plain`] = envelope(make, gate, stages);
        signals[`${rate} ${name} loop`] = envelope(make, gate, stages, { release: 3, loop: 0 });
      }
    }
  }
  return assertLikeScsynth(signals);
});

test('lines and done actions are like scsynth', () => {
  const signals = {};
  const tone = ar.SinOsc(440, 1);
  for (const [rate, make] of Object.entries({ ar, kr })) {
    for (const seconds of [0, 0.0001, 0.0313]) {
      for (const name of ['Line', 'XLine']) {
        const line = (action) => make[name](0.2, 0.9, seconds, action);
        const label = `${name}.${rate} ${seconds}`;
        signals[label] = line(0);
        signals[`${label} frees`] = after(line(2), tone);
        signals[`${label} done`] = scaled(kr.Done(line(0)), 1, 0.5);
        signals[`${label} when done`] = after(kr.FreeSelfWhenDone(line(0)), tone);
      }
    }
    signals[`EnvGen.${rate} pauses`] = envelope(make, 1, [[1, 0.03, 1, 0]], { action: 1 });
  }
  for (const [name, gate] of Object.entries(gates)) {
    signals[`Linen ${name}`] = kr.Linen(gate, 0.01, 0.8, 0.02, 0);
    signals[`Linen ${name} frees`] = after(kr.Linen(gate, 0.01, 0.8, 0.02, 2), tone);
  }
  signals.FreeSelf = after(sink(kr.FreeSelf(gates.late)), tone);
  signals.PauseSelf = after(kr.PauseSelf(gates.late), tone);
  signals.PauseSelfWhenDone = after(kr.PauseSelfWhenDone(kr.Line(0, 1, 0.1, 0)), tone);
  return assertLikeScsynth(signals);
});

// Its hold is left out: in scsynth that is a step which comes a frame late.
test('IEnvGen is like scsynth in every shape', () => {
  const variations = (rate) => {
    const time = wobble(rate, 5, -0.2, 1.4);
    const stages = (shape) => [0.3, shape, -3, 1, 0, 1, 0, 0.8, 0.7, shape, 2, 0.2];
    const shapes = Array.from({ length: 8 }, (_, shape) => [
      `shape ${shape}`,
      [time, 0, 0.1, 3, 1, ...stages(shape)],
    ]);
    return {
      ...Object.fromEntries(shapes),
      offset: [time, 0.25, 0.1, 3, 1, ...stages(1)],
      'control time': [wobble(kr, 5, 0, 1), 0, 0.1, 3, 1, ...stages(1)],
    };
  };
  return assertLikeScsynth(withInitialSamples(combinations('IEnvGen', variations)));
});

test('LFGauss is like scsynth', () => {
  const variations = (rate) => ({
    still: [0.0313, 0.2, 0, 1, 0],
    shifted: [0.0313, 0.4, 0.3, 1, 0],
    once: [0.0713, 0.6, 0, 0, 0],
    freeing: [0.0713, 0.6, 0, 0, 2],
    moving: [
      wobble(rate, 7, 0.02, 0.05),
      wobble(rate, 5, 0.1, 0.5),
      wobble(kr, 3, -0.3, 0.3),
      1,
      0,
    ],
    'moving width': [0.0313, wobble(rate, 5, 0.1, 0.5), 0, 1, 0],
    'moving at control rate': [wobble(kr, 7, 0.02, 0.05), wobble(kr, 5, 0.1, 0.5), 0, 1, 0],
  });
  return assertLikeScsynth(withInitialSamples(combinations('LFGauss', variations)));
});
