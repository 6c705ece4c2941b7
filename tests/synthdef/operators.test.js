import assert from 'node:assert/strict';
import { test } from 'node:test';
import { add, ar, binary, dr, ir, kr, outputs, scaled, unary } from '../support/defs.js';
import { assertLikeScsynth, renderBothWays, renderSignal } from '../support/scsynth.js';

const range = (from, to) => Array.from({ length: to - from + 1 }, (_, i) => from + i);
const OPTIONS = { decibels: 60, seconds: 0.05 };

/** An operand at each rate, from `middle - swing` to `middle + swing`. */
const operands = (hertz, middle, swing) => ({
  i: ir.MulAdd(0.613, swing, middle),
  k: scaled(kr.LFTri(hertz, 0.3), swing, middle),
  a: scaled(ar.LFTri(hertz * 3.1, 0.3), swing, middle),
});

const series = (first, step) => dr.Dseries(30, first, step);
const demanded = (stream) => kr.Demand(kr.Impulse(700, 0), 0, stream);

// The offset keeps an operator whose result is 0 from passing for silence.
const heard = (signal) => add(signal, 0.125);

test('unary operators are like scsynth at every rate', () => {
  const needPositive = [18, 20, 22, 24, 25, 26, 27];
  const signals = {};
  for (const op of [...range(0, 36), 42, 43, ...range(45, 53)]) {
    const middle = needPositive.includes(op) ? 1.2 : 0.013;
    for (const [rate, x] of Object.entries(operands(43, middle, 0.95))) {
      signals[`${op} ${rate}`] = heard(unary(op, x));
    }
    signals[`${op} d`] = heard(demanded(unary(op, series(middle - 0.9, 0.061))));
  }
  return assertLikeScsynth(signals, OPTIONS);
});

test('binary operators are like scsynth with every pair of rates', () => {
  const signals = {};
  for (const op of range(0, 46)) {
    for (const [a, x] of Object.entries(operands(43, 0.3, 9.1))) {
      for (const [b, y] of Object.entries(operands(29, 3.7, 2.3))) {
        signals[`${op} ${a}${b}`] = heard(binary(op, x, y));
      }
    }
    signals[`${op} dd`] = heard(demanded(binary(op, series(-7.3, 0.61), series(1.3, 0.17))));
  }
  return assertLikeScsynth(signals, OPTIONS);
});

test('at audio rate, logarithms and powers of zero are finite', () => {
  const zeros = ar.LFPulse(300, 0, 0.5);
  const signals = {};
  for (const op of [18, 20, 22, 24, 25, 26, 27]) signals[`unary ${op}`] = unary(op, zeros);
  for (const power of [-1, 0, 0.5]) signals[`power ${power}`] = binary(25, zeros, power);
  return assertLikeScsynth(signals, OPTIONS);
});

test('random operators have the mean and the spread of those in scsynth', async () => {
  const signals = {};
  for (const [rate, x] of Object.entries({ a: ar.DC(0.6), k: kr.DC(0.6) })) {
    for (const op of [...range(37, 41), 44]) signals[`unary ${op} ${rate}`] = unary(op, x);
    for (const op of [47, 48]) signals[`binary ${op} ${rate}`] = binary(op, x, 0.1);
  }
  const moments = (samples) =>
    [1, 2].map((power) => samples.reduce((sum, x) => sum + x ** power, 0) / samples.length);
  for (const { label, theirs, ours } of await renderBothWays(signals, { seconds: 8 })) {
    const [expected, actual] = [moments(theirs), moments(ours)];
    const isClose = actual.every((value, i) => Math.abs(value - expected[i]) < 0.04);
    assert.ok(isClose, `${label}: ${actual}, not ${expected}`);
  }
});

test('fused operators, ranges and panners are like scsynth with inputs of every rate', () => {
  const signals = {};
  for (const [rate, make] of Object.entries({ ar, kr })) {
    const x = make.SinOsc(53, 1);
    const other = make.SinOsc(71, 2);
    for (const [a, low] of Object.entries(operands(43, -0.4, 0.3))) {
      for (const [b, high] of Object.entries(operands(29, 0.6, 0.2))) {
        // sclang gives no audio wire to these at control rate, and puts the fastest operand first.
        if (rate === 'kr' && `${a}${b}`.includes('a')) continue;
        const label = (name) => `${name}.${rate} ${a}${b}`;
        for (const name of ['MulAdd', 'Clip', 'Wrap', 'Fold']) {
          signals[label(name)] = make[name](x, low, high);
        }
        if (a <= b) {
          signals[label('Sum3')] = make.Sum3(x, high, 0.1);
          signals[label('Sum4')] = make.Sum4(x, other, high, 0.1);
        }
        // scsynth's LinExp reads past its inputs if only some of its limits are at audio rate.
        if (a !== 'a' && b !== 'a') signals[label('LinExp')] = make.LinExp(x, low, 1, high, 3);
        signals[label('Select')] = make.Select(scaled(low, 5, 4), x, other, make.DC(0.3));
        if (b === 'a') continue;
        signals[label('InRange')] = make.InRange(x, low, high);
        signals[label('AmpComp')] = make.AmpComp(add(x, 2), rate === 'ar' ? high : 2, 0.4);
        signals[label('Pan2')] = outputs(2, make.Pan2(x, low, high))[0];
        signals[label('LinPan2')] = outputs(2, make.LinPan2(x, low, high))[1];
        signals[label('Balance2')] = outputs(2, make.Balance2(x, other, low, high))[1];
        signals[label('XFade2')] = make.XFade2(x, other, low, high);
        signals[label('LinXFade2')] = make.LinXFade2(x, other, low);
      }
    }
  }
  return assertLikeScsynth(signals, OPTIONS);
});

test('the information units are like scsynth', () => {
  const names =
    'SampleRate SampleDur RadiansPerSample ControlRate ControlDur BlockSize NumInputBuses NumBuffers NumControlBuses SubsampleOffset';
  const signals = Object.fromEntries(names.split(' ').map((name) => [name, ir[name]()]));
  return assertLikeScsynth(signals, OPTIONS);
});

test('a voice is told what the only synth of a default server is', async () => {
  const facts = { NodeID: 1000, NumRunningSynths: 1, NumAudioBuses: 1024 };
  for (const [name, value] of Object.entries(facts)) {
    assert.equal((await renderSignal(ir[name](), 0.01))[0], value, name);
  }
});
