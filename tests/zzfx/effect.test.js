import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jobFor } from '../../js/api/render.js';
import { KIND_ZZFX } from '../../js/core/abi.js';
import { VALUES } from '../../js/engines/zzfx/values.js';
import { load, render, stream, toLink } from '../../js/index.js';
import {
  assertRefused,
  assertSameSound,
  decibels,
  peak,
  readInBlocks,
  rms,
  snr,
} from '../support/audio.js';
import { renderNative, runNative } from '../support/native.js';
import { effectModel, listOf, RATE } from './model.js';

const TONE = {
  engine: 'zzfx',
  volume: 0.8,
  frequency: 331.37,
  attack: 0.01,
  sustain: 0.1,
  release: 0.15,
};
const tone = (values) => ({ ...TONE, ...values });
const samplesOf = async (source, options) => (await render(source, options)).channels[0];

const FEATURES = {
  'no attack': { attack: 0 },
  'no release': { release: 0 },
  decay: { decay: 0.08, sustainVolume: 0.4 },
  'a level without a decay': { sustainVolume: -0.6 },
  triangle: { shape: 1 },
  'a negative shape': { shape: -2 },
  saw: { shape: 1.5 },
  tangent: { shape: 3 },
  'a slow cube': { shape: 4, frequency: 9.13 },
  square: { shape: 5, shapeCurve: 0.6 },
  'a square that runs backwards': { shape: 5, slide: -5.3 },
  'a steep curve': { shapeCurve: 44 },
  'a flat curve': { shapeCurve: 0.05, shape: 1 },
  'a curve of 0': { shapeCurve: 0 },
  slides: { slide: 2.3, deltaSlide: -31 },
  jump: { pitchJump: 203, pitchJumpTime: 0.08 },
  'a jump at once': { pitchJump: 203, pitchJumpTime: -1 },
  'jumps that add up': { pitchJump: 57, pitchJumpTime: 0.03, repeatTime: 0.05, slide: 9 },
  'a jump that outlasts the repeat': { pitchJump: 57, pitchJumpTime: 0.07, repeatTime: 0.05 },
  tremolo: { repeatTime: -0.07, tremolo: 0.4 },
  modulation: { modulation: 17 },
  crush: { bitCrush: 0.29 },
  echo: { delay: 0.07 },
  'an echo of a few frames': { delay: 0.0001 },
  'high-pass': { shape: 2, filter: 700 },
  'a crushed low-pass with an echo': { shape: 2, filter: -700, bitCrush: 0.05, delay: 0.03 },
  'an echo that goes round its ring': { sustain: 7, delay: 0.31, shape: 1 },
};

for (const zzfxm of [false, true]) {
  test(`each feature of ${zzfxm ? 'ZzFXM' : 'ZzFX'}'s generator is the model's`, async () => {
    const noises = zzfxm && { noise: { noise: 3 }, drum: { noise: 6.7, modulation: -0.3 } };
    for (const [name, values] of Object.entries({ ...FEATURES, ...noises })) {
      const expected = effectModel(listOf(tone(values)), zzfxm);
      const { channels, rate } = await render(tone({ ...values, zzfxm }));
      assert.deepEqual(
        [rate, channels.length, channels[0].length],
        [RATE, 1, expected.length],
        name,
      );
      assert.ok(snr([expected], channels) > 70, `${name}: ${snr([expected], channels)} dB`);
    }
  });
}

test("ZzFX's noise has the model's level and brightness", async () => {
  const slopes = (samples) => samples.subarray(1).map((sample, i) => sample - samples[i]);
  for (const values of [{ noise: 3 }, { noise: 40 }, { shape: 4 }]) {
    const effect = tone({ ...values, sustain: 1 });
    const [ours, theirs] = [await samplesOf(effect), effectModel(listOf(effect))];
    assert.ok(Math.abs(decibels(rms(ours) / rms(theirs))) < 0.2);
    assert.ok(Math.abs(decibels(rms(slopes(ours)) / rms(slopes(theirs)))) < 0.2);
  }
});

test('a note multiplies the frequency and nothing else', async () => {
  const effect = tone({ slide: 2, root: 140 });
  const expected = effectModel(listOf({ ...effect, frequency: 2 * effect.frequency }));
  assert.ok(snr([expected], [await samplesOf(effect, { note: 152 })]) > 70);
});

test('randomness is for the player, and leaves a render alone', async () => {
  const randomnessOf = async (values) => (await jobFor(tone(values), {})).randomness;
  const values = [{}, { randomness: 0 }, { randomness: -0.3 }, { randomness: 100 }];
  assert.deepEqual(await Promise.all(values.map(randomnessOf)), [0.05, 0, 0.3, 1]);
  assertSameSound([await samplesOf(tone({ randomness: 0.9 }))], [await samplesOf(TONE)]);
});

test('reads, loops and seeks leave the sound as it is, short or long', async () => {
  for (const sustain of [0.1, 6.5]) {
    const effect = tone({ sustain, delay: 0.02, noise: 1, filter: -900, repeatTime: 0.013 });
    const once = await samplesOf(effect);
    const twice = Float32Array.from({ length: 2 * once.length }, (_, i) => once[i % once.length]);
    assertSameSound(await readInBlocks(effect, [1, 128, 777, 70000], { loops: 2 }), [twice]);
    const reader = await stream(effect, { loops: 2 });
    for (const frame of [once.length - 500, 300, once.length + 9000, 0]) {
      const block = new Float32Array(1000);
      reader.seek(frame);
      reader.read([block]);
      assertSameSound([block], [twice.subarray(frame, frame + 1000)]);
    }
    reader.close();
  }
});

test('any value at its extremes gives finite sound, the same natively', async () => {
  const busy = tone({
    sustain: 0.01,
    release: 0.01,
    repeatTime: 0.004,
    tremolo: 0.3,
    noise: 1,
    shape: 4,
  });
  for (const { name } of VALUES) {
    for (const value of [-1e9, -0.005, 1e9]) {
      const piece = await load({ ...busy, [name]: value }).catch(({ code }) =>
        assert.equal(code, 'limit'),
      );
      if (!piece) continue;
      const samples = await samplesOf(piece);
      assert.ok(peak(samples) < Infinity, `${name}: ${value}`);
      if (value < -1) assertSameSound(await renderNative(piece, 1), [samples]);
    }
  }
});

test('the core takes the first values of a call, and checks them', () => {
  const run = (...values) =>
    runNative({ kind: KIND_ZZFX, data: new Uint8Array(new Float64Array(values).buffer) });
  const samples = new Float32Array(run(1.2, 0, 523).bytes.buffer);
  assert.ok(snr([effectModel([1.2, 0, 523])], [samples]) > 70);
  assert.match(run(1, 0, Number.NaN).refusal, /range/);
  assert.match(run(...Array(24).fill(1)).refusal, /23 doubles/);
  assert.match(run(1, 0, 220, 61).refusal, /60 seconds/);
});

test('an instrument is checked, and has one normal form', async () => {
  const { instrument } = await load({
    engine: 'zzfx',
    values: [1, null, 440, 0],
    shape: 2,
    root: 147,
  });
  assert.deepEqual(instrument, { engine: 'zzfx', frequency: 440, shape: 2 });
  assert.deepEqual((await load(await toLink(instrument))).instrument, instrument);
  await assertRefused(load(tone({ freq: 1 })), 'invalid', /no field "freq"/);
  await assertRefused(load(tone({ shape: 'saw' })), 'invalid', /shape is "saw"/);
  await assertRefused(load(tone({ root: 0 })), 'invalid', /root is 0/);
  await assertRefused(load(tone({ sustain: 60 })), 'limit', /60 seconds/);
});
