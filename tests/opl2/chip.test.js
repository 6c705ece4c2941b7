import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { render, stream } from '../../js/index.js';
import { assertSameSound, peak, readInBlocks } from '../support/audio.js';
import { renderNative } from '../support/native.js';
import { KEY_OFF, script, TONE, vgm } from './files.js';
import { Model } from './model.js';
import { tunes } from './tunes.js';

const samples = fc.sample(fc.noBias(tunes), { seed: 3812, numRuns: 16 });

function modelled(steps) {
  const chip = new Model();
  const frames = [];
  let tick = 0;
  for (const step of steps) {
    if (Array.isArray(step)) chip.write(...step);
    else tick += step;
    while (frames.length < Math.floor((tick * 49716) / 44100)) frames.push(chip.sample() / 32768);
  }
  return [Float32Array.from(frames)];
}

test('random writes give the bits of a chip that takes no shortcuts', async () => {
  for (const steps of samples) {
    const { rate, channels } = await render(vgm(steps));
    assert.equal(rate, 49716);
    assert.ok(peak(channels[0]) > 0.05);
    assertSameSound(channels, modelled(steps));
  }
});

test('read sizes and the native build change nothing', async () => {
  for (const file of samples.slice(0, 6).map((steps) => vgm(steps))) {
    const { channels } = await render(file);
    assertSameSound(await readInBlocks(file, [1, 2, 3, 255, 700]), channels);
    assertSameSound(await renderNative(file, 1), channels);
  }
});

test('a seek in either direction is exact, through loops too', async () => {
  for (const loop of samples.slice(0, 6)) {
    const file = vgm([100], { loop });
    const [whole] = (await render(file, { loops: 3 })).channels;
    const reader = await stream(file, { loops: 3 });
    for (const part of [0.1, 0.8, 0.4, 0, 0.41]) {
      const [start, block] = [Math.floor(part * whole.length), new Float32Array(900)];
      reader.seek(start);
      reader.read([block]);
      assertSameSound([block], [whole.subarray(start, start + 900)]);
    }
  }
});

test('a seek years into an endless loop finds its notes', async () => {
  const reader = await stream(script(10, [...TONE, 5, KEY_OFF, 15]), { loops: Infinity });
  const block = new Float32Array(49716);
  reader.seek(49716 * 2e8);
  reader.read([block]);
  assert.ok(peak(block.subarray(0, 1000)) > 0.1);
  assert.equal(peak(block.subarray(45000)), 0);
});
