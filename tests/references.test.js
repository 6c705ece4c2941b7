// What the reference implementations made of inputs of our own. Each file has a case a line.

import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { render } from '../js/index.js';
import { decibels, peak, rms, snr } from './support/audio.js';

const casesIn = (name) =>
  readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(' '));

// Random writes: the MD5 of the 16-bit samples of Nuked OPL2 Lite (commit 61f0c56), and the .vgz
// file in base64. They have drums, CSM and a wrap of the envelopes' clock, but no key that goes off
// and on between two samples, and no write to A9-AB or B9-BB: see docs/opl2.md.
test("every bit is Nuked OPL2 Lite's", async () => {
  for (const [i, [hash, file]] of casesIn('opl2/nuked.txt').entries()) {
    const [samples] = (await render(Buffer.from(file, 'base64'))).channels;
    const words = Int16Array.from(samples, (x) => x * 32768);
    assert.ok(peak(samples) > 0.05);
    assert.equal(createHash('md5').update(words).digest('hex'), hash, `line ${i + 1}`);
  }
});

// From the plain-JS player of pl_synth (commit c2890e2): what is stored, the length in frames, that
// as 32-bit floats in base64, and the song. "samples" are those at the middles of equal parts of
// each channel. Noise is not the same sample for sample, so a song with it has each channel's RMS.
test("songs are as long as pl_synth's, and within 45 dB of them; with noise, 0.25 dB", async () => {
  for (const [i, [form, frames, floats, song]] of casesIn('sonant/pl-synth.txt').entries()) {
    const expected = new Float32Array(Uint8Array.from(Buffer.from(floats, 'base64')).buffer);
    const { channels } = await render(JSON.parse(song));
    assert.equal(channels[0].length, Number(frames), `line ${i + 1}`);
    if (form === 'levels') {
      const errors = channels.map((samples, side) => decibels(rms(samples) / expected[side]));
      assert.ok(peak(errors) < 0.25, `line ${i + 1}: ${errors} dB`);
      continue;
    }
    const parts = expected.length / 2;
    const actual = channels.flatMap((samples) =>
      Array.from({ length: parts }, (_, at) => samples[Math.floor(((at + 0.5) * frames) / parts)]),
    );
    const ratio = snr([expected], [actual]);
    assert.ok(ratio > 45, `line ${i + 1}: ${ratio} dB`);
  }
});
