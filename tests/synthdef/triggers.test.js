import { test } from 'node:test';
import { ar, kr, mul } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import { chord, combinations, square, withInitialSamples, wobble } from './signals.js';

const check = (signals) => assertLikeScsynth(withInitialSamples(signals), { seconds: 0.4 });

/** Triggers at a unit's own rate, with the inputs before and after them. */
const triggers = (rate, before, after) => ({
  'high at the start': [...before, mul(square(rate, 47), 0.7), ...after],
  'low at the start': [...before, rate.SinOsc(41, -1), ...after],
  impulses: [...before, rate.Impulse(37, 0), ...after],
});

test('timers', () =>
  check(
    combinations('Trig Trig1 TDelay', (rate) => ({
      ...triggers(rate, [], [0.01]),
      'longer than the gaps': [square(rate, 47), 0.05],
      'no time': [square(rate, 47), 0],
      'moving time': [square(rate, 47), wobble(kr, 5, 0.002, 0.03)],
    })),
  ));

test('Trig and Trig1 from slower triggers', () =>
  check(
    combinations('Trig Trig1', () => ({
      'low at the start': [square(kr, 47, -1), 0.01],
      'high at the start': [square(kr, 47), 0.03],
      constant: [1, 0.1],
    })),
  ));

test('Latch and Gate', () =>
  check(
    combinations('Latch Gate', (rate) => ({
      ...triggers(rate, [chord(rate)], []),
      'control trigger': [chord(rate), square(kr, 47)],
      'audio trigger': [chord(rate), square(ar, 47)],
      constant: [chord(rate), 1],
    })),
  ));

test('Schmidt', () =>
  check(
    combinations('Schmidt', (rate) => ({
      still: [chord(rate), -0.2, 0.3],
      moving: [chord(rate), wobble(kr, 7, -0.5, 0), wobble(ar, 9, 0.1, 0.6)],
    })),
  ));

test('counters', () => {
  const resettable =
    (...rest) =>
    (rate) => ({
      ...triggers(rate, [], [0, ...rest]),
      reset: [square(rate, 97), square(rate, 11, -1), ...rest],
      'control reset': [square(rate, 97), square(kr, 11, -1), ...rest],
      'reset at the start': [square(rate, 97), square(rate, 11), ...rest],
      'reset with the trigger': [square(rate, 50), square(rate, 25), ...rest],
    });
  return check({
    ...combinations('ToggleFF', (rate) => triggers(rate, [], [])),
    ...combinations('SetResetFF PulseCount', resettable()),
    ...combinations('Stepper', resettable(2, 8, 3, 4)),
    ...combinations('Stepper', (rate) => ({
      backwards: [square(rate, 97), square(rate, 11, -1), -3, 4, -2, 9],
      moving: [square(rate, 97), 0, 0, wobble(kr, 5, 2, 9), wobble(kr, 3, -3, 3), 1],
    })),
    ...combinations('PulseDivider', (rate) => ({
      ...triggers(rate, [], [3, 0]),
      'head start': [square(rate, 97), 4, 2.6],
      moving: [square(rate, 97), wobble(kr, 5, 0, 6), -2],
    })),
  });
});

test('Sweep', () =>
  check(
    combinations('Sweep', (rate) => ({
      ...triggers(rate, [], [30]),
      untriggered: [0, 2],
      'untriggered, control speed': [0, wobble(kr, 9, -10, 40)],
      'untriggered, audio speed': [0, wobble(ar, 9, -10, 40)],
      'control trigger': [kr.SinOsc(41, -1), 300],
      'control trigger, audio speed': [kr.SinOsc(41, -1), wobble(ar, 9, 10, 400)],
      'audio trigger, control speed': [ar.SinOsc(41, -1), wobble(kr, 9, 10, 400)],
      'all audio': [ar.SinOsc(41, -1), wobble(ar, 9, 10, 400)],
    })),
  ));
