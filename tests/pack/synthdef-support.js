// Packs defs with the JS target, and compares what the scripts play with the core.

import assert from 'node:assert/strict';
import { pack, render } from '../../js/index.js';
import { rms, snr } from '../support/audio.js';
import { audioContext } from '../support/packed.js';

/** Runs the script in this realm, where Math is many times quicker to reach than in a sandbox. */
export async function bothRenders(source, options = {}) {
  const packed = await pack(source, { ...options, target: 'js' });
  const actual = await new Function(`"use strict";${packed.code}return song`)()(audioContext);
  const { smallest: _, ...playing } = options;
  const expected = await render(source, playing);
  return { ...packed, expected: expected.channels, actual: actual.channels };
}

export async function assertPacksAlike(source, options, leastDecibels, label = '') {
  const { expected, actual } = await bothRenders(source, options);
  assert.ok(rms(expected[0]) + rms(expected[1]) > 0, `${label} is silent`);
  const found = snr(expected, actual);
  assert.ok(found >= leastDecibels, `${label}: ${found.toFixed(1)} dB, under ${leastDecibels}`);
}
