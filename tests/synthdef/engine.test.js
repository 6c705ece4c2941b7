import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { convert, info, KilotoneError, render, stream, toWav } from '../../js/index.js';
import { coverage, currentPage, PAGE, ugenFamilies } from '../../scripts/ugens.js';
import {
  assertRefused,
  assertSameSound,
  peak,
  pitchOf,
  readInBlocks,
  snr,
} from '../support/audio.js';
import {
  add,
  ar,
  binary,
  defFile,
  dr,
  int32,
  kr,
  mul,
  outputs,
  play,
  sink,
  unary,
} from '../support/defs.js';
import { renderNative, runNative } from '../support/native.js';
import { renderDefBothWays, runScsynth } from '../support/scsynth.js';

const EXAMPLES = new URL('../../examples/synthdef/', import.meta.url);
const example = (name) => readFileSync(new URL(`${name}.scsyndef`, EXAMPLES));
const SHORT = { seconds: 0.05 };

const [freq, low, high] = outputs(3, kr.Control());
const TONE = {
  name: 'tone',
  controls: { freq: 440.1, levels: [0.1, 0.2] },
  variants: { up: { freq: 880 } },
  units: [play(0, mul(ar.SinOsc(freq, 0), low), mul(ar.SinOsc(freq, 0), high))],
};
const EXOTIC = { name: 'exotic', units: [play(0, ar.FM7(ar.SawDPW(), ar.FM7()))] };
const THROUGH = defFile({ units: [play(0, ...outputs(2, ar.In(2)))] });

function readFrames(reader, frames) {
  const channels = [new Float32Array(frames), new Float32Array(frames)];
  const count = reader.read(channels);
  return channels.map((one) => one.subarray(0, count));
}

function asVersion3(file, blockSize = 0) {
  const def = Buffer.concat([file.subarray(10), int32(blockSize), Buffer.alloc(12 + 5)]);
  const sized = [int32(def.length + 4), def];
  return Buffer.concat([Buffer.from('SCgf'), int32(3), Buffer.from([0, 2]), ...sized, ...sized]);
}

test('files of versions 0 to 3 sound alike', async () => {
  const plain = { ...TONE, variants: {} };
  const { channels } = await render(defFile(plain), SHORT);
  const version0 = defFile(plain, 1).slice(0, -2);
  version0[7] = 0;
  for (const file of [version0, defFile(plain, 1), asVersion3(defFile(plain))]) {
    assertSameSound((await render(file, SHORT)).channels, channels);
  }
  await assertRefused(render(asVersion3(defFile(plain), 16)), 'unsupported', /block size/);
});

test('def, variant and set choose what is played, and info lists them', async () => {
  const file = defFile([{ units: [] }, TONE, EXOTIC]);
  const options = { ...SHORT, def: 'tone', variant: 'up', set: { levels: [0.5, 0.25] } };
  const { channels } = await render(file, options);
  assert.equal(Math.round(pitchOf(channels[0], 44100)), 880);
  assert.deepEqual(
    channels.map((one) => peak(one).toFixed(2)),
    ['0.50', '0.25'],
  );
  assert.deepEqual((await info(file)).defs[1], {
    name: 'tone',
    controls: TONE.controls,
    variants: ['up'],
    units: 6,
    ugens: ['BinaryOpUGen', 'Control', 'Out', 'SinOsc'],
  });
  for (const [wrong, message] of [
    [{ def: 'x' }, /no def "x"; it has test, tone, exotic/],
    [{ variant: 'x' }, /no variant "x"; it has up/],
    [{ set: { x: 1 } }, /no control "x"; it has freq, levels/],
    [{ set: { freq: [1, 2] } }, /takes 1 value, not 2/],
    [{ set: { freq: Number.NaN } }, /freq is NaN/],
  ]) {
    await assertRefused(render(file, { ...options, ...wrong }), 'option', message);
  }
});

test('a render ends with the synth, or after 30 seconds with a warning', async () => {
  const line = await render(defFile({ units: [play(0, ar.Line(1, 1, 100 / 44100, 2))] }));
  assert.deepEqual([line.channels[0].length, line.warnings], [128, []]);
  const endless = await render(defFile(TONE));
  assert.equal(endless.channels[0].length, 30 * 44100);
  assert.match(endless.warnings[0], /stops after 30 seconds/);
});

test('bad files are refused with the cause', async () => {
  const patched = (from, value) => {
    const file = Buffer.from(defFile({ units: [play(0, ar.DC(1))] }));
    file.writeInt32BE(value, file.indexOf('DC') + from);
    return file;
  };
  let deep = dr.Dseq(1, 1);
  for (let i = 0; i < 70; i++) deep = dr.Dseq(1, deep);
  const playing = (signal) => defFile({ units: [play(0, signal)] });
  for (const [file, code, message] of [
    [defFile(EXOTIC), 'unsupported', /lacks: SawDPW, FM7$/],
    [patched(13, 1), 'invalid', /unit 0 \(DC\): input 0 comes from unit 1/],
    [patched(17, 9), 'invalid', /constant 9, but there are 2/],
    [patched(3, -1), 'invalid', /count of a unit's inputs is -1/],
    [playing(ar.SinOsc(1)), 'invalid', /has 1 inputs, but needs 2/],
    [playing(ar.Dseq(1, 1)), 'invalid', /only at demand rate/],
    [playing(kr.Demand(1, 0, deep)), 'limit', /64 deep/],
    [playing(ar.DelayN(ar.DC(1), 1e6, 1)), 'limit', /DelayN.*128 MiB/],
    [defFile(TONE, 4), 'unsupported', /version 4/],
    [defFile([]), 'invalid', /no defs/],
  ]) {
    await assertRefused(render(file), code, message);
  }
  const whole = defFile(TONE);
  for (let length = 4; length < whole.length; length++) {
    await assertRefused(render(whole.slice(0, length)), 'truncated', /^byte \d+: .*cut short/);
  }
});

test('NaN and infinity never reach the output', async () => {
  const broken = [binary(4, ar.DC(1), 0), binary(4, ar.DC(0), 0)];
  const { channels } = await render(defFile({ units: [play(0, ...broken)] }), SHORT);
  assert.deepEqual(channels.map(peak), [0, 0]);
});

test('damaged files end in finite sound or a refusal, natively too', async () => {
  const changes = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 4 });
  let runs = 0;
  const survives = async (name, edits) => {
    const file = example(name);
    for (const [at, byte] of edits) file[10 + (at % (file.length - 10))] = byte;
    if (runs++ % 10 === 0) runNative({ kind: 4, data: file }, { frames: 2000 });
    const audio = await render(file, SHORT).catch((error) =>
      assert.ok(error instanceof KilotoneError),
    );
    assert.ok(!audio || audio.channels.every((one) => one.every(Number.isFinite)));
  };
  const names = fc.constantFrom('pad', 'bell', 'bass', 'chorus');
  await fc.assert(fc.asyncProperty(names, changes, survives), { seed: 1, numRuns: 400 });
});

test('buses and feedback are like scsynth', async () => {
  const [tone, slow] = [ar.SinOsc(300, 1), kr.SinOsc(30, 1)];
  const back = ar.LocalIn(0.5);
  const slowBack = kr.LocalIn(0.5);
  const { theirs, ours } = await renderDefBothWays({
    units: [
      play(0, ar.InFeedback(20), ar.In(20)),
      play(20, tone),
      sink(ar.XOut(20, slow, ar.Saw(100))),
      sink(kr.Out(3, slow)),
      sink(kr.Out(3, slowBack)),
      sink(ar.LocalOut(add(mul(back, 0.5), tone))),
      sink(kr.LocalOut(slow)),
      sink(ar.ReplaceOut(1, mul(back, kr.In(3)))),
      play(kr.LFPulse(40, 0, 0.5), ar.In(20)),
    ],
  });
  assert.ok(snr(theirs, ours) > 60, `${snr(theirs, ours)} dB`);
});

test('controls of every kind, set while a synth sounds, are like scsynth', async () => {
  const at = (slot, unit) => Object.assign(unit, { special: slot });
  const plain = kr.Control();
  const changed = binary(9, unary(5, kr.HPZ1(plain)), 0);
  const slide = kr.EnvGen(changed, 1, 0, 1, 0, plain, 1, -99, -99, plain, 0.02, 1, 0);
  const others = add(at(1, kr.LagControl(0.03)), at(2, ar.AudioControl()));
  const file = defFile({
    controls: { a: 0.1, b: 0.2, c: 0.3, d: 0 },
    units: [play(0, add(slide, at(3, kr.TrigControl())), others)],
  });
  const set = { a: 0.9, b: -0.5, c: 0.7, d: 1 };
  const score = [
    [0, '/s_new', 'test', 1000, 1, 0],
    [(4480 + 32) / 44100, '/n_set', 1000, ...Object.entries(set).flat()],
  ];
  const theirs = runScsynth(file, score, { seconds: 0.2 });
  const reader = await stream(file);
  const before = readFrames(reader, 4480);
  reader.set(set);
  const ours = readFrames(reader, 8820 - 4480).map((one, i) => [...before[i], ...one]);
  assert.ok(snr(theirs, ours) > 90, `${snr(theirs, ours)} dB`);
});

test('voices start on their frame, add up, and are released one by one', async () => {
  const alone = async (set) => (await render(example('pad'), { set, seconds: 0.1 })).channels;
  const [first, second] = [await alone({ freq: 200 }), await alone({ freq: 300 })];
  const reader = await stream(example('pad'), { voices: 2 });
  const voices = [reader.start({ freq: 200 })];
  readFrames(reader, 101);
  voices.push(reader.start({ freq: 300 }));
  const sum = first.map((one, side) => one.slice(101).map((x, i) => x + second[side][i]));
  assertSameSound(readFrames(reader, 4410 - 101), sum);
  voices[0].release();
  readFrames(reader, 44100);
  assert.ok(peak(readFrames(reader, 1000)[0]) > 0.1);
  voices[1].release();
  readFrames(reader, 44100);
  assert.equal(peak(readFrames(reader, 1000)[0]), 0);
});

test('a voice that is released before its first frame still ends', async () => {
  const reader = await stream(example('bass'));
  reader.release();
  const frames = reader.read([new Float32Array(5 * 44100)]);
  assert.ok(frames > 64 && frames < 44100, `${frames}`);
});

test('the examples sound the same natively and in reads of any size', async () => {
  const names = readdirSync(EXAMPLES).flatMap((file) => /(.*)\.scsyndef/.exec(file)?.[1] ?? []);
  assert.ok(names.length >= 5);
  for (const name of names) {
    const { channels } = await render(example(name), { seconds: 0.2 });
    assertSameSound(await readInBlocks(example(name), [1, 63, 200], { seconds: 0.2 }), channels);
    assertSameSound(await renderNative(example(name), 2, {}, 8820), channels);
    assert.match(await convert(example(name), 'json'), /"engine": "synthdef"/);
  }
});

test('the input can be a WAV file of any common kind', async () => {
  const sine = (rate) =>
    Float32Array.from({ length: rate / 10 }, (_, i) => Math.sin((6000 * i) / rate) / 2);
  const expected = sine(44100).subarray(100, 4000);
  const widened = (bytes) => {
    const wav = Buffer.from(toWav({ rate: 44100, channels: [sine(44100)] }));
    const format = Buffer.concat([wav.subarray(20, 36), Buffer.alloc(24)]);
    format.writeUInt16LE(0xfffe, 0);
    format.writeUInt16LE(bytes * 8, 14);
    format.writeUInt16LE(1, 24);
    const data = Buffer.alloc(4410 * bytes);
    for (const [i, x] of sine(44100).entries())
      data.writeIntLE(Math.round(x * 2 ** (bytes * 8 - 1)), i * bytes, bytes);
    const size = (length) => int32(length).reverse();
    return Buffer.concat([
      wav.subarray(0, 16),
      size(40),
      format,
      Buffer.from('data'),
      size(-1),
      data,
    ]);
  };
  for (const [input, decibels] of [
    [toWav({ rate: 44100, channels: [sine(44100)] }, { format: 'u8' }), 40],
    [toWav({ rate: 44100, channels: [sine(44100), sine(44100)] }), 85],
    [widened(3), 130],
    [widened(4), 130],
    [toWav({ rate: 48000, channels: [sine(48000)] }, { format: 'f32' }), 70],
    [{ rate: 22050, channels: [sine(22050)] }, 70],
  ]) {
    const { channels } = await render(THROUGH, { input, seconds: 0.2 });
    assert.ok(
      snr(
        [expected, expected],
        channels.map((one) => one.subarray(100, 4000)),
      ) > decibels,
    );
    assert.equal(peak(channels[0].subarray(4410)), 0);
  }
  await assertRefused(render(THROUGH, { input: THROUGH }), 'invalid', /not a WAV file/);
  const input = { rate: 44100, channels: Array(3).fill(sine(44100)) };
  await assertRefused(render(THROUGH, { input }), 'unsupported', /3 channels/);
});

test('the manual lists the UGens of the table', () => {
  assert.ok(ugenFamilies().flatMap(([, names]) => names).length >= 168);
  assert.equal(readFileSync(PAGE, 'utf8'), currentPage(), 'run node scripts/ugens.js');
});

test('a census counts a def as playable only if the table has all its UGens', () => {
  const census = '# defs\tUGens\n3\tOut SinOsc\n2\tFM7 Out\n1\tAY FM7\n';
  const lacking = Object.entries({ FM7: 3, AY: 1 });
  assert.deepEqual(coverage(census), { defs: 6, playable: 3, lacking });
});
