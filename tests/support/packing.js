// Checks the JS target against the core.

import assert from 'node:assert/strict';
import { pack, render } from '../../js/index.js';
import { assertSameSound } from './audio.js';
import { bandDistance } from './bands.js';
import { playPacked } from './packed.js';

/** Packs some pieces as one script of JS, and checks each against `render`, sample for sample. */
export async function assertPackedSame(sources, options = {}) {
  const { code } = await pack(sources, { ...options, target: 'js' });
  for (const [i, source] of sources.entries()) {
    const [actual, expected] = [await playPacked(code, i), await render(source, options)];
    assert.equal(actual.rate, expected.rate);
    assertSameSound(actual.channels, expected.channels);
  }
}

/** The same for one piece, by its band levels. */
export async function assertPackedAlike(source, options = {}, mostDecibels = 0.5) {
  const { code } = await pack(source, { ...options, target: 'js' });
  const [actual, expected] = [await playPacked(code), await render(source, options)];
  assert.equal(actual.channels[0].length, expected.channels[0].length);
  const distance = bandDistance(expected.channels, actual.channels);
  assert.ok(distance <= mostDecibels, `band levels differ by ${distance} dB`);
}
