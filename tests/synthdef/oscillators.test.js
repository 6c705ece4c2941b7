import { test } from 'node:test';
import { ar, kr, scaled } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';

/** An input that stands still, or moves at control or audio rate. */
const inputsAround = (middle, swing) => ({
  i: middle,
  k: scaled(kr.LFTri(13.1, 0.3), swing, middle),
  a: scaled(ar.LFTri(23.3, 0.3), swing, middle),
});

/** A UGen at both rates, with each rate of frequency and of its other moving input. */
function atEveryRate(name, inputsOf, [middle, swing] = [0, 0]) {
  const signals = {};
  for (const [rate, make, hertz] of [
    ['ar', ar, 331.7],
    ['kr', kr, 41.3],
  ]) {
    for (const [a, frequency] of Object.entries(inputsAround(hertz, hertz / 3))) {
      for (const [b, other] of Object.entries(swing ? inputsAround(middle, swing) : { i: 0 })) {
        signals[`${name}.${rate} ${a}${b}`] = make[name](...inputsOf(frequency, other));
      }
    }
  }
  return signals;
}

const both = (first, second) => [first, second];

test('sine oscillators are like scsynth at every rate', () =>
  assertLikeScsynth(
    {
      ...atEveryRate('SinOsc', both, [1, 2]),
      ...atEveryRate('SinOscFB', both, [0.5, 0.3]),
      ...atEveryRate('FSinOsc', (hertz) => [hertz, 1]),
      ...atEveryRate('Formant', (hertz, formant) => [hertz, formant, 97], [150, 40]),
      Klang: ar.Klang(1.5, 7, 200, 0.5, 0, 730, 0.2, 1),
      backwards: ar.SinOsc(-300, 0),
    },
    { decibels: 50 },
  ));

test('a phase beyond 8 pi, or a frequency beyond four cycles a frame, counts as 0', () =>
  assertLikeScsynth(
    {
      ...atEveryRate('SinOsc', both, [20, 30]),
      'negative phase': ar.SinOsc(300, inputsAround(-20, 30).a),
      'huge frequency': ar.SinOsc(inputsAround(1000, 300000).a, 0),
      'huge feedback': ar.SinOscFB(300, 1e9),
    },
    { decibels: 50 },
  ));

test('FSinOsc keeps its tuning under a low, moving frequency', () =>
  assertLikeScsynth(
    {
      sweep: ar.FSinOsc(kr.XLine(4, 401, 8, 0), 0),
      steps: ar.FSinOsc(scaled(kr.LFPulse(4, 0, 0.5), 30, 60), 0),
    },
    { seconds: 1 },
  ));

test('band-limited oscillators are like scsynth at every rate', () =>
  assertLikeScsynth(
    {
      ...atEveryRate('Saw', (hertz) => [hertz]),
      ...atEveryRate('Pulse', both, [0.4, 0.3]),
      ...atEveryRate('Blip', both, [40, 38]),
      low: ar.Saw(20.3),
    },
    { decibels: 50 },
  ));

test('plain waves are like scsynth at every rate', () =>
  assertLikeScsynth(
    {
      ...Object.assign(
        ...['LFSaw', 'LFTri', 'LFPar', 'LFCub'].map((name) =>
          atEveryRate(name, (hertz) => [hertz, 0.7]),
        ),
      ),
      ...atEveryRate('LFPulse', (hertz, width) => [hertz, 0.2, width], [0.5, 0.6]),
      ...atEveryRate('VarSaw', (hertz, width) => [hertz, 0.2, width], [0.5, 0.6]),
      ...atEveryRate('SyncSaw', both, [150, 40]),
      ...atEveryRate('Impulse', both, [0.3, 0.2]),
      // With a slower frequency, scsynth's Vibrato.ar reads past its input.
      'Vibrato.ar': ar.Vibrato(ar.DC(300), 30, 0.5, 0.02, 0.05, 0, 0, 0.3, 0),
      'Vibrato.kr': kr.Vibrato(300, 30, 0.5, 0.02, 0.05, 0, 0, 0.3, kr.Impulse(7, 0)),
      'LFSaw backwards': ar.LFSaw(-211.3, 0),
      'LFSaw slow': ar.LFSaw(7, 0),
      'LFPulse even': ar.LFPulse(211.3, 0, 0.5),
      'Impulse backwards': ar.Impulse(-211.3, 0),
      'Impulse once': kr.Impulse(0, 0),
    },
    { decibels: 60 },
  ));

test('Phasor is like scsynth with triggers and steps of every rate', () => {
  const triggers = { i: 0, k: kr.SinOsc(17.3, 4), a: ar.SinOsc(17.3, 4) };
  const signals = {};
  for (const [rate, make] of Object.entries({ ar, kr })) {
    for (const [a, trigger] of Object.entries(triggers)) {
      for (const [b, step] of Object.entries(inputsAround(0.0313, 0.01))) {
        signals[`${rate} ${a}${b}`] = make.Phasor(trigger, step, 0.1, 0.9, 0.3);
      }
    }
  }
  return assertLikeScsynth(signals, { decibels: 60 });
});
