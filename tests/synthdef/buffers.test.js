import { test } from 'node:test';
import { add, after, ar, ir, kr, outputs } from '../support/defs.js';
import { assertLikeScsynth } from '../support/scsynth.js';
import { chord, combinations, sliding, square, withInitialSamples, wobble } from './signals.js';

const check = (signals) => assertLikeScsynth(withInitialSamples(signals));
const VALUES = [0.1, 0.5, -0.3, 0.4, 0.9, -0.5, 0.2, -0.2];

function table(channels = 1, most = ir.MaxLocalBufs(1)) {
  const buffer = ir.LocalBuf(channels, VALUES.length / channels, most);
  return after(ir.SetBuf(buffer, 0, VALUES.length, ...VALUES), buffer);
}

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

test('Index', () =>
  check(
    combinations('Index', (rate) => ({
      mono: [table(), across(rate)],
      stereo: [table(2), across(rate)],
      'control index': [table(), across(kr)],
    })),
  ));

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
