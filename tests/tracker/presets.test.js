import assert from 'node:assert/strict';
import { test } from 'node:test';
import { render } from '../../js/index.js';
import { PRESETS, STARTING_INSTRUMENTS } from '../../web/engines/presets.js';
import { peak } from '../support/audio.js';

test('there are at least 30 presets, of all four engines', () => {
  assert.ok(PRESETS.size >= 30);
  assert.deepEqual(Object.keys(STARTING_INSTRUMENTS).sort(), [
    'jagex',
    'opl2',
    'sonant',
    'synthdef',
  ]);
});

test('every preset is of a useful loudness, and comes to an end', async () => {
  for (const [name, instrument] of PRESETS) {
    const { channels, rate, warnings } = await render({ instrument });
    const level = peak(channels[0]);
    assert.ok(level > 0.08 && level < 0.65, `${name} peaks at ${level}`);
    assert.ok(channels[0].length < 12 * rate, `${name} lasts too long`);
    assert.deepEqual(warnings, []);
  }
});
