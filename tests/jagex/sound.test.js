import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { KIND_JAGEX } from '../../js/core/abi.js';
import { convert, render, stream } from '../../js/index.js';
import { assertSameSound, peak, readInBlocks } from '../support/audio.js';
import { ROOT } from '../support/command.js';
import { renderNative, runNative } from '../support/native.js';
import { anyEffect, EXAMPLE_NAMES, effectOf, example, steady } from './effects.js';

const samplesOf = async (source, options) => (await render(source, options)).channels[0];
const frames = (ms) => Math.floor((ms * 22050) / 1000);

// Random effects, a line each: the MD5 of the signed bytes that the game's client (as decompiled in
// LostCityRS/OS1) made of it, and the file in base64.
const CLIENT_CASES = readFileSync(join(ROOT, 'tests/fixtures/jagex/client.txt'), 'utf8')
  .trim()
  .split('\n')
  .map((line) => line.split(' '))
  .map(([hash, file]) => [hash, { kind: 'jagex', bytes: Buffer.from(file, 'base64') }]);

test("in 8 bits, every sample is the client's", async () => {
  for (const [hash, piece] of CLIENT_CASES) {
    const bytes = Int8Array.from(await samplesOf(piece, { format: 'u8' }), (x) => x * 128);
    assert.equal(createHash('md5').update(bytes).digest('hex'), hash);
  }
});

test("every entry of the sine table is the client's", async () => {
  // At 1 Hz the phase moves by one entry a frame.
  const samples = await samplesOf(effectOf(steady('sine', 1, 1500)));
  const expected = samples.map(
    (_, i) => Math.trunc(Math.sin((i % 32768) / 5215.1903) * 16384) / 32768,
  );
  assertSameSound([samples], [expected]);
});

test("noise is Java's Random(0), also once the phase has wrapped", async () => {
  let state = 0x5deece66dn;
  const table = Array.from({ length: 32768 }, () => {
    state = (state * 0x5deece66dn + 11n) % 2n ** 48n;
    return Number((state >> 16n) & 2n) - 1;
  });
  for (const hertz of [1754, -1754, 1234567]) {
    const step = Math.trunc((hertz * 32.768) / 22.05);
    const samples = await samplesOf(effectOf(steady('noise', hertz, 2000)));
    const expected = samples.map((_, i) => table[(Math.imul(i, step) / 2607) & 32767] / 2);
    assertSameSound([samples], [expected]);
  }
});

test('tones saturate in 8 bits, and are summed whole otherwise', async () => {
  const loud = effectOf(...Array(3).fill(steady('square', 1, 100)));
  assert.equal((await samplesOf(loud, { format: 'u8' }))[0], 127 / 128);
  assert.equal((await samplesOf(loud))[0], 1.5);
});

test('a tone under 10 ms is silent but has its length, and no tones have none', async () => {
  const samples = await samplesOf(effectOf(steady('square', 440, 9, { start: 100 })));
  assert.deepEqual([samples.length, peak(samples)], [frames(109), 0]);
  assert.equal((await stream(effectOf(), { loops: Infinity })).frames, 0);
});

test('the loop region is played as often as asked', async () => {
  const once = await samplesOf(example('alarm'));
  const [begin, end] = [frames(100), frames(600)];
  const loop = [...once.subarray(begin, end)];
  const expected = [...once.subarray(0, begin), ...loop, ...loop, ...loop, ...once.subarray(end)];
  assertSameSound([await samplesOf(example('alarm'), { loops: 3 })], [expected]);

  const reader = await stream(example('alarm'), { loops: Infinity });
  const block = new Float32Array(loop.length);
  reader.seek(begin + 1e6 * loop.length);
  reader.read([block]);
  assertSameSound([block], [loop]);
});

test('with no valid loop region it plays once, or whole for ever', async () => {
  for (const loop of [{}, { begin: 50, end: 50 }, { begin: 0, end: 161 }]) {
    const effect = { ...example('hit'), loop };
    const once = await samplesOf(effect);
    assertSameSound([await samplesOf(effect, { loops: 3 })], [once]);
    const endless = await samplesOf(effect, { loops: Infinity, seconds: 0.48 });
    assertSameSound([endless], [[...once, ...once, ...once]]);
  }
});

test('read sizes and seeks change nothing', async () => {
  const property = fc.asyncProperty(anyEffect(), fc.nat(), async (effect, place) => {
    const { channels } = await render(effect, { loops: 2 });
    assertSameSound(await readInBlocks(effect, [1, 127, 300], { loops: 2 }), channels);
    const reader = await stream(effect, { loops: 2 });
    for (const frame of [place % (reader.frames + 1), 0]) {
      const rest = new Float32Array(reader.frames - frame);
      reader.seek(frame);
      reader.read([rest]);
      assertSameSound([rest], [channels[0].subarray(frame)]);
    }
    reader.close();
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
});

test('the longest effect plays to its end, with its longest delays', async () => {
  const late = { start: 65535, harmonics: [{ delay: 32767 }], echo: { delay: 32767, volume: 50 } };
  const samples = await samplesOf(effectOf(steady('square', 0, 65535, late)));
  assert.equal(samples.length, frames(131070));
  const at = (ms) => samples[frames(ms)];
  assert.deepEqual([at(98300), at(98304), at(131067), samples.at(-2)], [0, 0.5, 0.5, 0.75]);
});

test('natively, under the sanitizers, it gives the same samples', async () => {
  const effects = [
    ...CLIENT_CASES.slice(-10).map(([, piece]) => piece),
    ...fc.sample(anyEffect(), { seed: 4, numRuns: 20 }),
  ];
  for (const [i, effect] of effects.entries()) {
    const options = { format: i % 2 ? 'u8' : 'f32', loops: 2 };
    assertSameSound(await renderNative(effect, 1, options), [await samplesOf(effect, options)]);
  }
});

test('natively, a file is never read past its cut', async () => {
  const file = await convert(example('explosion'), 'synth');
  for (let length = 0; length < file.length - 2; length += 11) {
    const { refusal } = runNative({ kind: KIND_JAGEX, data: file.subarray(0, length) });
    assert.match(refusal, /^byte \d+: the file is cut short/);
  }
});

test('the examples are loud, and do not clip', async () => {
  for (const name of EXAMPLE_NAMES) {
    const level = peak(await samplesOf(example(name)));
    assert.ok(level > 0.5 && level < 0.99, `${name}: ${level}`);
  }
});
