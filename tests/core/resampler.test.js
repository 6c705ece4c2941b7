// Measured through the product: a Sonant sine goes in, and what comes out is compared with the same
// sine at 44,100 Hz.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { render } from '../../js/index.js';
import { amplitudeAt, decibels, noteHertz } from '../support/audio.js';
import { pattern, sonant } from '../support/songs.js';

/** Returns a function that gives the level at a frequency, against the tone's at 44,100 Hz. */
async function resampledTone(hertz, rate) {
  const tone = sonant({ osc1_det: 12 * Math.log2(hertz / noteHertz(147)), env_sustain: 30000 });
  const levelAt = async (sampleRate) => {
    const [left] = (await render(tone, { rate: sampleRate })).channels;
    const middle = left.subarray(sampleRate * 0.1, sampleRate * 0.6);
    return (frequency) => amplitudeAt(middle, sampleRate, frequency);
  };
  const [before, after] = [await levelAt(44100), await levelAt(rate)];
  return (frequency) => decibels(after(frequency) / before(hertz));
}

const folded = (hertz, rate) => Math.abs(hertz - rate * Math.round(hertz / rate));

for (const rate of [1000, 8000, 22050, 32000, 44101, 48000, 96000, 384000]) {
  const nyquist = Math.min(rate, 44100) / 2;

  test(`to ${rate} Hz, the passband is flat and has no images`, async () => {
    for (const share of [0.1, 0.5, 0.8, 0.9]) {
      const hertz = share * nyquist;
      const level = await resampledTone(hertz, rate);
      assert.ok(Math.abs(level(hertz)) < 0.1, `${level(hertz)} dB at ${hertz} Hz`);
      if (rate < 48000) continue;
      for (const image of [44100 - hertz, 44100 + hertz, 88200 - hertz]) {
        assert.ok(level(folded(image, rate)) < -80, `the image at ${image} Hz`);
      }
    }
  });

  if (rate > 44100) continue;
  test(`to ${rate} Hz, aliases are 80 dB down`, async () => {
    for (const hertz of [nyquist * 1.002, nyquist * 1.03, nyquist * 1.3, 21777]) {
      const alias = (await resampledTone(hertz, rate))(folded(hertz, rate));
      assert.ok(alias < -80, `${alias} dB from ${hertz} Hz`);
    }
  });
}

test('resampling keeps the length and adds no delay', async () => {
  const click = sonant({ osc1_waveform: 1, env_attack: 0, env_sustain: 1, env_release: 0 });
  const [left] = (await render([441, [[click, [1], [pattern({ 10: 140 })]]]], { rate: 48000 }))
    .channels;
  assert.equal(left.length, Math.ceil(((32 * 441 + 1) * 48000) / 44100));
  assert.equal(left.indexOf(Math.max(...left)), 4800);
});
