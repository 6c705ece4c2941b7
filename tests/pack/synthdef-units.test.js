// Each UGen of the JS target against the core, and graphs of them at random.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { UGENS } from '../../js/engines/synthdef/pack/ugens/index.js';
import { pack } from '../../js/index.js';
import { rms } from '../support/audio.js';
import { bandDistance } from '../support/bands.js';
import {
  add,
  after,
  ar,
  binary,
  defFile,
  ir,
  kr,
  mul,
  outputs,
  play,
  scaled,
  sink,
  special,
  unary,
} from '../support/defs.js';
import { forAll } from '../support/songs.js';
import { chord, hertzAt, RATES, square, wobble } from '../synthdef/signals.js';
import { assertPacksAlike, bothRenders } from './synthdef-support.js';

const SHORT = { seconds: 0.25 };
const SAMPLES = Float32Array.from({ length: 1500 }, (_, i) => Math.sin(i * i * 1e-4) / 2);
const BUFFERS = { 3: { rate: 22050, channels: [SAMPLES, SAMPLES.toReversed()] } };

const rising = (rate, from, to) => rate.Line(from, to, 0.25, 0);
const each = (names, casesOf) =>
  Object.fromEntries(names.split(' ').map((name) => [name, (rate) => casesOf(rate[name], rate)]));
const stages = (shape, seconds = 0.05) =>
  [1, 0.3, 0.6, 0.01].flatMap((level) => [level, seconds, shape, -3]);
const envelope = (rate, gate, shape, { release = -99, loop = -99, scale = 0.8, action = 0 } = {}) =>
  rate.EnvGen(gate, scale, 0.1, 1.1, action, 0.02, 4, release, loop, ...stages(shape));
/** A tone that lasts until these units end the voice. */
const endedBy = (...units) => after(...units, ar.SinOsc(300, 1));
const stereo = (unit) => outputs(2, unit);
const control = (name, rate, ...lags) => stereo(special(1, rate[name](...lags)));
const spectrum = (hop, shape) =>
  kr.FFT(ir.LocalBuf(1, 512, ir.MaxLocalBufs(1)), chord(ar), hop, shape, 1, 0);

/** For each UGen and a rate, some signals that use it. */
const CASES = {
  ...each('SinOsc', (make, rate) => [
    make(hertzAt(rate, 441), 1),
    make(wobble(kr, 7, 20, 90), wobble(kr, 3, 0, 4)),
    ...(rate === ar ? [make(wobble(ar, 70, 200, 900), wobble(ar, 300, 0, 4))] : []),
  ]),
  ...each('FSinOsc LFSaw LFTri LFPar LFCub', (make, rate) => [
    make(hertzAt(rate, 441), 0),
    make(rising(kr, 21, 43), 0.7),
  ]),
  ...each('LFPulse VarSaw', (make, rate) => [
    make(hertzAt(rate, 441), 0, 0.7),
    make(rising(kr, 21, 43), 0.3, wobble(kr, 5, 0.2, 0.8)),
  ]),
  ...each('Impulse', (make, rate) => [
    make(0, 0),
    make(hertzAt(rate, 2205), 0),
    make(-31.7, 0.3),
    make(rising(kr, 21, 43), 0.3),
  ]),
  ...each('Saw Pulse', (make, rate) =>
    rate === ar
      ? [make(110, 0.3), make(rising(kr, 90, 60), wobble(kr, 5, 0.2, 0.8))]
      : [make(3, 0.3)],
  ),
  ...each('Vibrato', (make) => [make(1, 21, 0.9, 0.03, 0.06, 0.2, 0.3, 0.4, 0)]),

  EnvGen: (rate) => [
    ...[0, 1, 2, 3, 4, 5, 6, 7, 8].flatMap((shape) => [
      envelope(rate, 1, shape),
      envelope(rate, square(rate, 5.3), shape, { release: 2 }),
    ]),
    envelope(rate, 1, 1, { release: 2 }),
    envelope(rate, 1, 1, { release: 2, loop: 0 }),
    envelope(rate, 1, 5, { scale: wobble(kr, 3, 0.5, 1) }),
    envelope(rate, scaled(square(rate, 4.1), 2.05, -1.05), 1, { release: 2 }),
    endedBy(envelope(rate, 1, 1, { action: 2 })),
    endedBy(envelope(rate, square(rate, 3.3), 1, { release: 3, action: 2 })),
  ],
  ...each('Line XLine', (make) => [
    make(2, 0.1, 0.2, 0),
    make(2, 0.1, 0, 0),
    endedBy(make(1, 2, 0.1, 2)),
  ]),
  ...each('Linen', (make, rate) => [
    make(square(rate, 5.3), 0.03, 0.7, 0.05, 0),
    endedBy(make(square(rate, 5.3), 0.03, 0.7, 0.05, 2)),
  ]),
  ...each('DetectSilence', (make, rate) => [endedBy(make(rate.Line(1, 0, 0.1, 0), 0.01, 0.05, 2))]),
  FreeSelf: () => [endedBy(kr.FreeSelf(rising(kr, -1, 1.1)))],
  FreeSelfWhenDone: (rate) => [endedBy(kr.FreeSelfWhenDone(rate.Line(0, 1, 0.1, 0)))],

  ...each('WhiteNoise ClipNoise GrayNoise BrownNoise', (make) => [
    make(),
    add(mul(make(), kr.WhiteNoise()), make()),
  ]),
  // Its slowest octaves differ until they have been drawn again.
  PinkNoise: () => [ar.HPF(ar.HPF(ar.PinkNoise(), 4000), 4000)],
  ...each('LFNoise0 LFNoise1 LFNoise2 Dust', (make) => [make(47), make(rising(kr, 30, 90))]),
  ...each('Rand ExpRand', (make, rate) => [add(make(1, 5), mul(rate.WhiteNoise(), make(2, 3)))]),

  ...each(
    'LPF HPF RLPF RHPF BPF BRF Resonz Ringz BLowPass BHiPass BPeakEQ BLowShelf BHiShelf MoogFF',
    (make, rate) => [
      make(chord(rate), hertzAt(rate, 900), 0.6, -5),
      make(chord(rate), hertzAt(rate, 60), 0.6, -5),
      ...(rate === ar ? [make(chord(ar), wobble(kr, 2, 500, 900), rising(kr, 0.9, 0.3), -5)] : []),
    ],
  ),
  ...each('SOS', (make, rate) => [make(chord(rate), 0.2, 0.3, rising(kr, 0, 0.4), 1.2, -0.7)]),
  ...each('Klank', (make, rate) => [make(chord(rate), 0.1, 3, 1.5, 900, 1, 0.1, 2000, 0.5, 0.3)]),
  ...each('Lag Decay Decay2 OnePole LeakDC HPZ1', (make, rate) => [
    make(square(rate, 9), 0.02, 0.1),
    make(square(rate, 9), rising(kr, 0.02, 0.05), 0.1),
  ]),
  ...each('Limiter Normalizer', (make, rate) => [
    make(mul(chord(rate), rising(kr, 0.5, 3)), 0.6, 0.01),
  ]),
  ...each('DelayN DelayL DelayC CombN CombL CombC AllpassN AllpassL AllpassC', (make, rate) => [
    make(chord(rate), 0.1, 0.0213, -0.4),
    make(rate.SinOsc(hertzAt(rate, 300), 0), 0.1, wobble(kr, 3, 0.01, 0.02), 0.1),
  ]),
  FreeVerb: () => [ar.FreeVerb(ar.SinOsc(300, 0), 0.7, 0.8, rising(kr, 0, 1))],
  FreeVerb2: () => [stereo(ar.FreeVerb2(ar.SinOsc(300, 0), ar.SinOsc(3000, 0), 0.7, 0.8, 0.4))],

  ...each('MulAdd Sum3 Sum4 Clip Wrap Fold', (make, rate) => [
    make(chord(rate), rising(kr, -0.4, -0.1), 0.3, wobble(rate, 9, 0, 1)),
  ]),
  ...each('LinExp', (make, rate) => [make(chord(rate), -1, 1, 0.1, rising(kr, 1, 2))]),
  ...each('AmpComp', (make, rate) => [make(wobble(rate, 9, 100, 900), 260, 0.33)]),
  ...each('Latch', (make, rate) => [make(chord(rate), square(rate, 31))]),
  ...each('Select', (make, rate) => [
    make(wobble(rate, 9, -1, 4), 0.5, chord(rate), rising(kr, 0, 1)),
  ]),
  ...each('Pan2', (make, rate) => [
    stereo(make(chord(rate), 0.3, 0.8)),
    stereo(make(chord(rate), wobble(rate, 9, -2, 2), 0.8)),
    stereo(make(chord(rate), wobble(kr, 9, -1, 1), rising(kr, 0, 1))),
  ]),
  Balance2: (rate) => [
    stereo(rate.Balance2(chord(rate), square(rate, 9), wobble(kr, 9, -1, 1), 0.8)),
  ],
  XFade2: (rate) => [rate.XFade2(chord(rate), square(rate, 9), wobble(kr, 9, -1, 1), 0.8)],
  ...each('K2A A2K DC Poll', (make) => [
    make(wobble(kr, 9, 0, 1), 0.5),
    make(chord(ar), chord(ar)),
  ]),
  ...each('SampleRate SampleDur ControlRate ControlDur NumOutputBuses', (make) => [make()]),

  ...each('Control AudioControl TrigControl', (make) => [stereo(special(1, make()))]),
  LagControl: () => [control('LagControl', kr, 0.1, 0.2)],
  ...each('In Out OffsetOut', () => [
    after(play(5, chord(ar)), sink(ar.OffsetOut(5, square(ar, 9))), ar.In(5)),
  ]),
  ReplaceOut: () => [after(play(5, chord(ar)), sink(ar.ReplaceOut(5, square(ar, 9))), ar.In(5))],
  XOut: () => [
    after(play(5, chord(ar)), sink(ar.XOut(5, rising(kr, 0, 1), square(ar, 9))), ar.In(5)),
  ],
  ...each('LocalIn LocalOut', (_, rate) => {
    const sum = add(mul(rate.LocalIn(0), 0.8), square(rate, 9));
    return [after(sink(rate.LocalOut(sum)), sum)];
  }),

  ...each('BufFrames BufRateScale', (make) => [make(3)]),
  PlayBuf: (rate) => [
    stereo(rate.PlayBuf(3, 0.37, square(rate, 7), 100, 0, 0)),
    rate.PlayBuf(3, -1.3, 1, 0, 1, 0),
    endedBy(ar.PlayBuf(3, 0.4, 1, 0, 0, 2)),
  ],
  ...each('FFT IFFT LocalBuf MaxLocalBufs', () => [
    ar.IFFT(spectrum(0.5, 0), 0, 0),
    ar.IFFT(spectrum(0.4, 1), -1, 0),
  ]),

  UnaryOpUGen: (rate) =>
    operatorsOf('UnaryOpUGen').map((index) =>
      unary(index, wobble(rate, 9, index > 16 && index < 28 ? 0.1 : -0.9, 0.95)),
    ),
  BinaryOpUGen: (rate) =>
    operatorsOf('BinaryOpUGen').map((index) =>
      binary(
        index,
        index === 6 ? square(rate, 9) : wobble(rate, 9, 0.1, 7),
        index === 6 ? 1 : wobble(kr, 5, 1.2, 3),
      ),
    ),
};

function operatorsOf(name) {
  return Array.from({ length: 60 }, (_, index) => index).filter((index) => {
    try {
      return UGENS[name]({ name, special: index });
    } catch {
      return false;
    }
  });
}

const CONTROLS = { a: 0.1, b: 0.2, c: 0.3 };
const fileOf = (signal) => defFile({ units: [play(0, ...[signal].flat())], controls: CONTROLS });

test('every UGen has a case', () => {
  assert.deepEqual(Object.keys(CASES).sort(), Object.keys(UGENS).sort());
});

for (const [name, casesAt] of Object.entries(CASES)) {
  test(`${name} is within 40 dB of the core`, async () => {
    const options = { ...SHORT, ...(/Buf(Fr|Ra)|Play/.test(name) && { buffer: BUFFERS }) };
    for (const [rateName, rate] of Object.entries(RATES)) {
      for (const [i, signal] of casesAt(rate).entries()) {
        await assertPacksAlike(
          fileOf(signal),
          options,
          name === 'PinkNoise' ? 30 : 40,
          `${name}.${rateName}, case ${i}`,
        );
      }
    }
  });
}

test('a script with noise of its own still has the levels of the core', async () => {
  const noises = add(ar.LFNoise1(3000), add(ar.LFNoise0(900), ar.WhiteNoise()));
  for (const smallest of [false, true]) {
    const { expected, actual } = await bothRenders(fileOf(noises), { seconds: 3, smallest });
    assert.ok(bandDistance([expected[0]], [actual[0]]) < 2);
    assert.ok(Math.abs(rms(actual[0]) / rms(expected[0]) - 1) < 0.05);
  }
});

test('what nothing hears, and what never changes, leaves no code', async () => {
  const tone = ar.SinOsc(440, 0);
  const codeOf = async (signal) => (await pack(fileOf(signal), SHORT)).code;
  const one = kr.Lag(kr.Select(0, unary(28, Math.PI / 2), kr.LFNoise1(0.1)), 0.1);
  const unheard = ar.LPF(ar.Saw(100), wobble(kr, 1, 100, 900));
  assert.equal(await codeOf(add(mul(tone, one), mul(unheard, 0))), await codeOf(tone));
});

const share = fc.integer({ min: 1, max: 20 }).map((twentieths) => twentieths / 20);

// Each keeps a signal near the range from -1 to 1, and has no edge that a last bit could move.
const STEPS = [
  (_rate, x, y) => mul(add(x, y), 0.5),
  (_rate, x, y) => binary(1, mul(x, y), mul(y, 0.3)),
  (rate, x, y, k) => rate.MulAdd(x, k, mul(y, 1 - k)),
  (_rate, x, y) => binary(13, x, unary(0, y)),
  (_rate, x, y, k) => unary(36, binary(4, x, scaled(y, 0.2 * k, 1))),
  (rate, x, y, k) => rate.SinOsc(scaled(x, 9, hertzAt(rate, 2000 * k)), y),
  (rate, x, _, k) => rate.LFTri(scaled(x, 3, 10 + hertzAt(rate, 900 * k)), k),
  (rate, x, _, k) => rate.LPF(x, hertzAt(rate, 200 + 5000 * k)),
  (rate, x, _, k) => rate.RHPF(x, wobble(kr, 3 * k, 40, 60), 1),
  (rate, x, _, k) => rate.Lag(x, k / 50),
  (rate, x, y, k) => rate.DelayC(x, 0.05, scaled(y, 1e-4, 0.01 + k / 50)),
  (rate, x, _, k) => mul(rate.CombL(x, 0.05, k / 30, 0.05), 0.5),
  (_rate, x, _, k) => mul(x, envelope(kr, 1, 1 + Math.floor(k * 6))),
  (rate, x, y, k) => rate.XFade2(x, y, kr.LFPar(9 * k, 0), 0.7),
  (rate, x, _, k) => rate.Fold(x, -k, k),
  (_rate, x, _, k) => mul(x, kr.LFNoise2(40 * k)),
];

const anyStep = fc.tuple(
  fc.constantFrom(...STEPS),
  fc.constantFrom(ar, kr),
  fc.nat(3),
  fc.nat(20),
  share,
);

test('graphs at random are within 35 dB of the core', () =>
  forAll(40, fc.array(anyStep, { minLength: 4, maxLength: 14 }), async (steps) => {
    const signals = [kr.SinOsc(7, 0), ar.SinOsc(130, 0), kr.Line(0, 1, 0.2, 0), ar.SinOsc(1700, 0)];
    for (const [step, rate, back, other, k] of steps) {
      const [x, y] = [signals.at(-1 - back), signals[other % signals.length]];
      signals.push(step(x.rate === 2 ? ar : rate, x, y, k));
    }
    await assertPacksAlike(fileOf([signals.at(-1), signals.slice(-4).reduce(add)]), SHORT, 35);
  }));
