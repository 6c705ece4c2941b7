import { test } from 'node:test';
import { add, after, ar, dr, ir, kr, mul, outputs } from '../support/defs.js';
import { assertLikeScsynth, RATE } from '../support/scsynth.js';
import {
  blank,
  chord,
  combinations,
  filled,
  hertzAt,
  sliding,
  square,
  withInitialSamples,
  wobble,
} from './signals.js';

const VALUES = [0.1, 0.5, -0.3, 0.4, 0.9, -0.5, 0.2, -0.2];

const buffer = {
  5: { rate: 22050, channels: [Float32Array.from(VALUES), Float32Array.from(VALUES).reverse()] },
};
const check = (signals) => assertLikeScsynth(withInitialSamples(signals), { buffer });

const table = (channels, most) => filled(VALUES, channels, most);
const across = (rate) => sliding(rate, -11.3, 21.7);

test('BufRd with each interpolation, in and out of its range', () =>
  check(
    combinations('BufRd', (rate) =>
      Object.fromEntries(
        [1, 2, 3, 4].flatMap((points) => [
          [`${points}, looped`, [table(), across(rate), 1, points]],
          [`${points}, once`, [table(), across(rate), 0, points]],
        ]),
      ),
    ),
  ));

test('channels, sizes and missing buffers', () => {
  const read = (count, buffer) => outputs(count, ar.BufRd(buffer, across(ar), 1, 4));
  const most = ir.MaxLocalBufs(2);
  const first = table(1, most);
  const second = after(first, table(2, most).unit);
  return check({
    left: read(2, table(2))[0],
    right: read(2, table(2))[1],
    'too few outputs': add(read(1, table(2))[0], 1),
    'too many outputs': add(read(2, table(1))[0], 1),
    missing: add(read(1, 7)[0], 1),
    'frames of a missing one': add(kr.BufFrames(7), 1),
    frames: kr.BufFrames(table(2)),
    'frames of each in turn': after(second, kr.BufFrames(add(first, square(kr, 19)))),
    number: second,
    done: kr.Done(kr.BufRd(table(), sliding(kr, 1, 12), 0, 2)),
  });
});

test('SetBuf and ClearBuf', () => {
  const changed = (change) => {
    const buffer = table();
    return after(change(buffer), add(ar.BufRd(buffer, across(ar), 1, 1), 1));
  };
  return check({
    offset: changed((buffer) => ir.SetBuf(buffer, 3, 2, 7, 8)),
    'past the end': changed((buffer) => ir.SetBuf(buffer, 6, 4, 7, 8, 9, 10)),
    cleared: changed((buffer) => ir.ClearBuf(buffer)),
  });
});

test('BufWr', () => {
  const written = (rate, loops, channels, signals) => {
    const buffer = table(channels);
    const writer = rate.BufWr(buffer, across(rate), loops, ...signals);
    const reader = rate.BufRd(buffer, wobble(rate, 31, 0, 8), 1, 2);
    return after(writer, outputs(channels, reader).at(-1));
  };
  return check({
    looped: written(ar, 1, 1, [chord(ar)]),
    once: written(ar, 0, 1, [chord(ar)]),
    control: written(kr, 1, 1, [chord(kr)]),
    stereo: written(ar, 1, 2, [chord(ar), ar.SinOsc(300, 0)]),
    'too few signals': written(ar, 1, 2, [chord(ar)]),
    'too many signals': written(ar, 1, 1, [chord(ar), chord(ar)]),
  });
});

test('what a buffer tells of itself', () =>
  check(
    combinations(
      'BufChannels BufDur BufFrames BufRateScale BufSampleRate BufSamples',
      () => ({ local: [table(2)], given: [5] }),
      { ir, kr },
    ),
  ));

test('PlayBuf', () =>
  check({
    ...combinations('PlayBuf', (rate) => ({
      looped: [table(), 0.37, 1, 0, 1, 0],
      once: [table(), 0.11, 1, 1.5, 0, 0],
      backwards: [table(), -0.37, 1, 3, 1, 0],
      'backwards, once': [table(), -0.11, 1, 6, 0, 0],
      'moving rate': [5, wobble(rate, 13, -1, 2), 1, 0, 1, 0],
      'control rate': [table(), wobble(kr, 13, -0.1, 0.2), 1, 0, 1, 0],
      triggered: [table(), 0.05, square(rate, 31), wobble(kr, 5, 0, 7), 0, 0],
      'control trigger': [table(), 0.05, square(kr, 31), 2, 0, 0],
      'start out of range': [table(), 0.3, 0, -21.3, 1, 0],
      'loop ends': [table(), 0.3, 1, 0, square(kr, 9), 0],
    })),
    right: outputs(2, ar.PlayBuf(table(2), 0.2, 1, 0, 1, 0))[1],
    'too many outputs': add(outputs(2, ar.PlayBuf(table(), 0.2, 1, 0, 1, 0))[1], 1),
    done: kr.Done(ar.PlayBuf(table(), 0.01, square(kr, 20), 0, 0, 0)),
    frees: add(ar.PlayBuf(table(), 0.01, 1, 0, 0, 2), 1),
    missing: add(ar.PlayBuf(7, 1, 1, 0, 0, 2), 1),
    'missing, done': add(kr.Done(ar.PlayBuf(7, 1, 1, 0, 0, 0)), 1),
  }));

test('RecordBuf', () => {
  const recorded = (rate, changes = {}) => {
    const { offset = 0, level = 1, old = 0, run = 1, loop = 1, trigger = 1, action = 0 } = changes;
    const { channels = 1, signals = channels, frames = rate === ar ? 1000 : 30 } = changes;
    const buffer = blank(frames, channels);
    const sounds = [chord(rate), rate.SinOsc(hertzAt(rate, 300), 1)].slice(0, signals);
    const writer = rate.RecordBuf(
      buffer,
      offset,
      level,
      old,
      run,
      loop,
      trigger,
      action,
      ...sounds,
    );
    const reader = rate.PlayBuf(buffer, 1.7, 1, 0, 1, 0);
    return after(writer, add(outputs(channels, reader).at(-1), add(kr.Done(writer), 0.1)));
  };
  const cases = {
    looped: {},
    once: { loop: 0, offset: 7 },
    frees: { loop: 0, action: 2 },
    overdubbed: { level: wobble(kr, 7, 0, 1), old: wobble(kr, 5, 0, 0.9) },
    paused: { run: square(kr, 23) },
    backwards: { run: -1, offset: 20 },
    'backwards, once': { run: -1, offset: 20, loop: 0 },
    triggered: { trigger: square(kr, 37), offset: 5 },
    'triggered, once': { trigger: square(kr, 11), offset: 5, loop: 0 },
    stereo: { channels: 2, offset: 3 },
    'too few signals': { channels: 2, signals: 1 },
    'too many signals': { channels: 1, signals: 2 },
  };
  return check(
    Object.fromEntries(
      Object.entries(cases).flatMap(([label, changes]) => [
        [`ar ${label}`, recorded(ar, changes)],
        [`kr ${label}`, recorded(kr, changes)],
      ]),
    ),
  );
});

test('delays, combs and allpasses in buffers', () => {
  const names = ['Delay', 'Comb', 'Allpass'].flatMap((kind) =>
    [...'NLC'].map((end) => `Buf${kind}${end}`),
  );
  const signals = combinations(
    names.join(' '),
    (rate) => {
      const delayed = (seconds, decay = 0.3) => [
        blank(rate === ar ? 3000 : 47),
        chord(rate),
        seconds,
        decay,
      ];
      return {
        fixed: delayed(0.01234),
        'control time': delayed(sliding(kr, 0.01, 0.03), -0.2),
        'audio time': delayed(sliding(rate, 0.01, 0.03)),
        'moving decay': delayed(0.01234, sliding(kr, 0.1, 1)),
        'past the end': delayed(0.06),
        'no time': delayed(0),
      };
    },
    { ar },
  );
  // In scsynth this one alone changes its sound once the buffer has filled.
  delete signals['BufDelayC.ar audio time'];
  return check(signals);
});

test('DelTapWr and DelTapRd', () =>
  check(
    combinations('DelTapRd', (rate) => {
      const tap = (seconds, points) => {
        // scsynth misreads where the buffer's ends meet, so that is silent.
        const buffer = blank(rate === ar ? 6400 : 100);
        const sound = mul(chord(rate), square(rate, RATE / 6400, -1.5));
        return [buffer, rate.DelTapWr(buffer, sound), seconds, points];
      };
      const moving = (rate) => wobble(rate, 7, 0.01, 0.03);
      return {
        fixed: tap(0.01234, 1),
        moving: tap(moving(rate), 1),
        linear: tap(moving(rate), 2),
        cubic: tap(moving(rate), 4),
        'control time': tap(moving(kr), 4),
      };
    }),
  ));

test('Dbufrd and Dbufwr', () => {
  const pulled = (stream, reset = 0) => kr.Demand(kr.Impulse(200, 0), reset, stream);
  const places = (count = Infinity) => dr.Dseries(count, -4.3, 0.7);
  const written = (loops) => {
    const buffer = table();
    const writer = pulled(dr.Dbufwr(buffer, places(), dr.Dseries(40, 0.1, 0.01), loops));
    return add(writer, kr.PlayBuf(buffer, 1, 1, 0, 1, 0));
  };
  return check({
    looped: pulled(dr.Dbufrd(table(), places(), 1)),
    once: pulled(dr.Dbufrd(table(), places(), 0)),
    stereo: pulled(dr.Dbufrd(table(2), places(), 1)),
    'stereo, once': pulled(dr.Dbufrd(table(2), places(), 0)),
    reset: pulled(dr.Dbufrd(table(), places(12), 1), square(kr, 11)),
    'in a sequence': pulled(dr.Dseq(3, dr.Dbufrd(table(), places(9), 1), 2)),
    missing: add(pulled(dr.Dbufrd(7, places(), 1)), 1),
    written: written(1),
    'written once': written(0),
  });
});
