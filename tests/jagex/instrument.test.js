import assert from 'node:assert/strict';
import { test } from 'node:test';
import { render, stream } from '../../js/index.js';
import {
  amplitudeAt,
  assertSameSound,
  cents,
  decibels,
  noteHertz,
  peak,
  pitchOf,
  readInBlocks,
  rms,
  snr,
} from '../support/audio.js';
import { renderNative } from '../support/native.js';
import { EXAMPLE_NAMES, effectOf, example, steady } from './effects.js';

const RATE = 44100;
const OFF = -1;
const songOf = (effect, notes, rowLen = 1001) => [rowLen, [[effect, [1], [notes]]]];
const leftOf = async (source, options) => (await render(source, options)).channels[0];
const middleOf = (samples) => samples.subarray(samples.length / 4, (samples.length * 3) / 4);

test('a tone of 516 Hz is within 3 cents of every note', async () => {
  for (let note = 63; note <= 205; note++) {
    const ms = Math.max(Math.round(400 * 2 ** ((note - 147) / 12)), 40);
    const samples = await leftOf({ instrument: effectOf(steady('sine', 516, ms)), note });
    const error = cents(pitchOf(middleOf(samples), RATE), noteHertz(note));
    assert.ok(Math.abs(error) < 3, `note ${note}: ${error} cents`);
  }
});

test('note 147 is the effect at half its level, and the duration follows the pitch', async () => {
  const plain = await leftOf(example('alarm'));
  const { rate, channels } = await render(example('alarm'), { note: 147 });
  assert.deepEqual([rate, channels[0].length], [RATE, 2 * plain.length]);
  assertSameSound([channels[1]], [channels[0]]);
  assert.ok(snr([plain], [plain.map((_, i) => 2 * channels[0][2 * i])]) > 50);
  assert.equal((await leftOf(example('alarm'), { note: 159 })).length, plain.length);
  assert.equal((await leftOf(example('alarm'), { note: 135 })).length, 4 * plain.length);
  assert.equal((await stream(example('alarm'), { note: 1 })).frames, 60 * RATE);
});

test('a note starts on its frame', async () => {
  for (const note of [100, 147, 150, 190]) {
    const samples = await leftOf(songOf(effectOf(steady('square', 10, 500)), [0, 0, 0, note]));
    assert.equal(samples.findIndex(Boolean), 3003);
    assert.ok(samples[3003] > 0.12);
  }
});

test('images and aliases are 65 dB down', async () => {
  const levelOf = (samples, hertz) => decibels(amplitudeAt(middleOf(samples), RATE, hertz) / 0.25);
  const hertz = (Math.trunc((9000 * 32.768) / 22.05) * 22050) / 32768;
  const effect = effectOf(steady('sine', 9000, 1000));
  for (const note of [140, 147, 154]) {
    const samples = await leftOf(effect, { note });
    const ratio = 2 ** ((note - 147) / 12);
    assert.ok(Math.abs(levelOf(samples, hertz * ratio)) < 0.1);
    assert.ok(levelOf(samples, (22050 - hertz) * ratio) < -65);
  }
  // The tone is now far over the Nyquist frequency.
  for (const note of [166, 175, 200])
    assert.ok(decibels(rms(middleOf(await leftOf(effect, { note }))) / 0.177) < -65, `${note}`);
});

test('notes overlap', async () => {
  const play = (notes) => leftOf(songOf(example('coin'), notes), { seconds: 1 });
  const [first, second, both] = await Promise.all([[147], [0, 0, 151], [147, 0, 151]].map(play));
  assert.ok(snr([first.map((x, i) => x + second[i])], [both]) > 120);
});

test('a note-off fades what sounds, and not what follows', async () => {
  const level = effectOf(steady('square', 0, 2000));
  const samples = await leftOf(songOf(level, [147, 147, OFF, 0, 147]));
  const at = (frame) => Math.round(samples[frame] * 100) / 100;
  assert.deepEqual([2002, 2002 + 512, 3500, 9000].map(at), [0.5, 0.25, 0, 0.25]);
  assert.equal(peak(samples.subarray(2002 + 1024, 4004)), 0);
});

test('24 notes sound at once, and the oldest then fades', async () => {
  const samples = await leftOf(songOf(effectOf(steady('square', 0, 2000)), Array(32).fill(147)));
  assert.ok(Math.abs(samples[40000] - 24 * 0.25) < 0.01);
});

const BUSY = Array.from({ length: 32 }, (_, i) =>
  i === 29 ? OFF : i % 7 ? 120 + ((i * 17) % 60) : 0,
);

test('seeks and read sizes change nothing, also in a loop and when voices run out', async () => {
  for (const song of [
    songOf(example('laser'), BUSY),
    songOf(
      example('explosion'),
      BUSY.map((note) => (note > 0 ? note : 140)),
      100,
    ),
  ]) {
    const options = { loops: 3 };
    const { channels } = await render(song, options);
    assertSameSound(await readInBlocks(song, [128, 1, 700], options), channels);
    const reader = await stream(song, options);
    for (const frame of [70001, 5000, 30000, 9000, 0]) {
      const block = new Float32Array(3000);
      reader.seek(frame);
      reader.read([block]);
      assert.ok(frame === 0 || peak(block) > 0);
      assertSameSound([block], [channels[0].subarray(frame, frame + 3000)]);
    }
  }
});

test('natively, under the sanitizers, the extremes give the same samples', async () => {
  for (const song of [
    songOf(example('snare'), [1, 255, 147, 200, OFF, 162, 163], 700),
    songOf(example('hi-hat'), BUSY, 1),
    songOf(effectOf(), [147]),
    songOf(example('kick'), []),
  ]) {
    const native = await renderNative(song, 2, {}, 20000);
    const { channels } = await render(song, { seconds: native[0].length / RATE });
    assertSameSound(native, channels);
  }
});

test('the examples are about as loud as a Sonant note', async () => {
  for (const name of EXAMPLE_NAMES) {
    const level = peak(await leftOf({ instrument: example(name) }));
    assert.ok(level > 0.3 && level < 0.52, `${name}: ${level}`);
  }
});
