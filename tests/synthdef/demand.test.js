import { test } from 'node:test';
import { add, after, ar, dr, kr, mul, outputs, unary } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import { combinations, square, withInitialSamples, wobble } from './signals.js';

const check = (signals) => assertLikeScsynth(withInitialSamples(signals), { seconds: 0.4 });
const cycle = (...items) => dr.Dseq(Infinity, ...items);

function streams() {
  const shared = dr.Dseries(Infinity, 1, 1);
  return {
    Dseq: dr.Dseq(2, 1, 2, 3),
    'nested Dseq': cycle(1, dr.Dseq(2, 2, 3), dr.Dseq(0, 9), dr.Dseries(3, 4, 1)),
    'Dseq of a wire': cycle(1, wobble(kr, 7, 2, 3), wobble(ar, 9, 4, 5)),
    'repeats from a stream': cycle(dr.Dseq(cycle(1, 2.5, 0), 1, 2), 7),
    Dser: dr.Dser(5, 1, dr.Dseq(1, 2, 3), 4),
    'Drand of one item': cycle(dr.Drand(3, dr.Dseq(1, 1, 2)), 5),
    Dseries: dr.Dseries(7.5, 1, 0.5),
    'Dseries of streams': cycle(dr.Dseries(4, cycle(1, 10), dr.Dseq(1, 1, 2))),
    Dgeom: dr.Dgeom(9, 4, -0.8),
    'Dgeom of streams': cycle(dr.Dgeom(4, cycle(1, 10), cycle(0.5, 2, 3))),
    'Dwhite without a range': cycle(dr.Dwhite(3, cycle(1, 2), cycle(1, 2)), 5),
    'Diwhite without a range': cycle(dr.Diwhite(3, 1.6, 2.4), 5),
    Dswitch1: dr.Dswitch1(cycle(0, 1.6, -2, 4), dr.Dseries(Infinity, 1, 1), 3, cycle(7, 8)),
    'Dswitch1 that ends': cycle(dr.Dswitch1(dr.Dseq(1, 0, 1, 0), dr.Dseq(1, 1, 2), 3), 9),
    Dswitch: dr.Dswitch(cycle(0, 1.2, 2), dr.Dseq(1, 1, 2), dr.Dseries(3, 7, 1), dr.Dseq(2, 5)),
    'Dswitch to the same item': dr.Dswitch(cycle(0, 1, 1), dr.Dseq(1, 1, 2), dr.Dseq(1, 7, 8, 9)),
    'Dswitch that ends': cycle(dr.Dswitch(dr.Dseq(1, 1, 0), dr.Dseq(1, 1, 2), dr.Dseq(2, 3)), 9),
    'Dswitch to a number': dr.Dswitch(cycle(0, 1), dr.Dseq(1, 1, 2), 3),
    Ddup: dr.Ddup(cycle(2, 0, 1, 2.6), dr.Dseries(Infinity, 1, 1)),
    'Dstutter that ends': cycle(dr.Dstutter(2, dr.Dseq(1, 1, 2)), 9),
    Dconst: cycle(dr.Dconst(cycle(5, 7), cycle(1, 1.7), 0.001), 9),
    'Dconst within its tolerance': cycle(dr.Dconst(3, 0.9, 0.4), 9),
    'Dconst of a short stream': cycle(dr.Dconst(8, dr.Dseq(1, 1, 2), 0.001), 9),
    Dreset: dr.Dreset(dr.Dseries(Infinity, 1, 1), cycle(0, 0, 1, 1, 0)),
    Dpoll: dr.Dpoll(dr.Dseq(3, 1, 2), -1, 0, 1, 120),
    'Dshuf of one item': cycle(dr.Dshuf(2, dr.Dseq(1, 1, 2)), 5),
    'Dxrand of like items': cycle(dr.Dxrand(3, 2, 2), 5),
    'Dwrand without a choice': cycle(dr.Dwrand(2, 2, 0, 1, 7, dr.Dseq(1, 1, 2)), 5),
    'Dbrown without a range': cycle(dr.Dbrown(3, 2, 2, 0), 5),
    operators: unary(0, add(mul(dr.Dseq(3, 1, 2), cycle(1, 10, 100)), 0.5)),
    shared: add(shared, mul(shared, 0.01)),
  };
}

const eachStream = (inputsFor) => (rate) =>
  Object.fromEntries(
    Object.entries(streams()).map(([label, stream]) => [label, inputsFor(rate, stream)]),
  );

test('streams, pulled and reset by Demand', () =>
  check(
    combinations(
      'Demand',
      eachStream((rate, stream) => [square(rate, 97), square(rate, 5, -3), stream]),
    ),
  ));

test('Demand with mixed rates, two streams and an end', () => {
  const pair = () => outputs(2, kr.Demand(square(kr, 47), 0, dr.Dseq(1, 1, 2), cycle(3, 4, 5)));
  return check({
    'control reset': ar.Demand(square(ar, 97), square(kr, 7), cycle(1, 2, 3)),
    'not a stream': ar.Demand(square(ar, 97), 0, wobble(ar, 9, 1, 2)),
    first: pair()[0],
    second: pair()[1],
    done: kr.Done(pair()[0]),
  });
});

test('Duty and TDuty', () => {
  const steps = () => dr.Dseries(Infinity, 1, 1);
  const variations = (rate) => ({
    plain: [cycle(0.0131, 0.0042), 0, 0, steps(), 0],
    'gap first': [cycle(0.0131, 0.0042), 0, 0, steps(), 1],
    'times under a frame': [cycle(0, 0.00001, 0.01), 0, 0, steps(), 0],
    'time from a wire': [wobble(kr, 5, 0.003, 0.02), 0, 0, wobble(rate, 7, 1, 2), 0],
    reset: [cycle(0.0131, 0.0042), square(rate, 11, -1), 0, steps(), 0],
    'control reset': [cycle(0.0131, 0.0042), square(kr, 11), 0, steps(), 0],
    'resets from a stream': [0.0071, cycle(0.05, 0.083), 0, steps(), 0],
    'times end': [dr.Dseq(3, 0.0131), square(rate, 5, -3), 0, steps(), 0],
    'levels end': [0.0131, square(rate, 5, -3), 0, dr.Dseq(2, 1, 2), 0],
  });
  return check(combinations('Duty TDuty', variations));
});

test('Duty and TDuty free the voice when a stream ends', () => {
  const clocks = combinations('Duty TDuty', () => ({
    times: [dr.Dseq(3, 0.0131), 0, 2, 1, 0],
    levels: [0.0131, 0, 2, dr.Dseq(3, 1), 0],
  }));
  const tones = Object.entries(clocks).map(([label, unit]) => [
    label,
    after(unit, ar.SinOsc(440, 0)),
  ]);
  return assertLikeScsynth(Object.fromEntries(tones));
});

test('DemandEnvGen', () => {
  const variations = (rate) => {
    const inputs = (changes) =>
      Object.values({
        levels: cycle(1, 3, 2, 0.5),
        times: cycle(0.0313, 0.0171),
        shape: 1,
        bend: 0,
        gate: 1,
        reset: 1,
        scale: 1,
        bias: 0,
        timeScale: 1,
        doneAction: 0,
        ...changes,
      });
    const shapes = [0, 1, 2, 3, 4, 5, 6, 7].map((shape) => [
      `shape ${shape}`,
      inputs({ shape, bend: -3 }),
    ]);
    const [gate, reset] = [square(rate, 7), square(rate, 9, -1)];
    return {
      ...Object.fromEntries(shapes),
      'shapes from streams': inputs({ shape: cycle(5, 1, 2), bend: cycle(2, -4) }),
      scaled: inputs({ scale: 2, bias: 1, timeScale: 0.7 }),
      'times under a frame': inputs({ times: cycle(0, 0.02, 0.00003) }),
      'levels end': inputs({ levels: dr.Dseq(1, 1, 3, 2) }),
      'times end': inputs({ times: dr.Dseq(2, 0.03) }),
      held: inputs({ gate, reset: rate.DC(1) }),
      released: inputs({ gate: add(mul(gate, 0.5), 0.5), reset: rate.DC(1) }),
      reset: inputs({ gate: rate.DC(1), reset }),
      'hard reset': inputs({ gate: rate.DC(1), reset: mul(reset, 2) }),
    };
  };
  return check(combinations('DemandEnvGen', variations));
});

test('DemandEnvGen frees the voice when its levels end', () => {
  const envelope = (rate) => rate.DemandEnvGen(dr.Dseq(1, 1, 3, 2), 0.03, 1, 0, 1, 1, 1, 0, 1, 2);
  return assertLikeScsynth({ ar: envelope(ar), kr: envelope(kr) });
});
