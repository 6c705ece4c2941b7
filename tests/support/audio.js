// Measurements on sound.

import assert from 'node:assert/strict';
import { KilotoneError, stream } from '../../js/index.js';

export const peak = (samples) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
export const rms = (samples) =>
  Math.sqrt(samples.reduce((sum, x) => sum + x * x, 0) / samples.length);
export const decibels = (ratio) => 20 * Math.log10(ratio);
export const cents = (hertz, reference) => 1200 * Math.log2(hertz / reference);
export const noteHertz = (note) => 172.265625 * 2 ** ((note - 128) / 12);

/** Signal to error in dB, over all channels. */
export function snr(expected, actual) {
  let signal = 0;
  let error = 0;
  expected.forEach((samples, channel) => {
    assert.equal(actual[channel].length, samples.length, 'lengths differ');
    for (let i = 0; i < samples.length; i++) {
      signal += samples[i] ** 2;
      error += (samples[i] - actual[channel][i]) ** 2;
    }
  });
  return 10 * Math.log10(signal / error);
}

/** The amplitude at one frequency, through a window with sidelobes under -92 dB. */
export function amplitudeAt(samples, rate, hertz) {
  let [real, imaginary, weight] = [0, 0, 0];
  samples.forEach((x, i) => {
    const t = (2 * Math.PI * i) / samples.length;
    const w =
      0.35875 - 0.48829 * Math.cos(t) + 0.14128 * Math.cos(2 * t) - 0.01168 * Math.cos(3 * t);
    real += w * x * Math.cos((2 * Math.PI * hertz * i) / rate);
    imaginary += w * x * Math.sin((2 * Math.PI * hertz * i) / rate);
    weight += w;
  });
  return (2 * Math.hypot(real, imaginary)) / weight;
}

/** The frequency of a simple tone, from its rising zero crossings. */
export function pitchOf(samples, rate) {
  const crossings = [];
  for (let i = 1; i < samples.length; i++) {
    const [before, after] = [samples[i - 1], samples[i]];
    if (before < 0 && after >= 0) crossings.push(i - after / (after - before));
  }
  return (rate * (crossings.length - 1)) / (crossings.at(-1) - crossings[0]);
}

export function assertSameSound(actual, expected) {
  assert.deepEqual(
    actual.map((one) => one.length),
    expected.map((one) => one.length),
    'lengths differ',
  );
  expected.forEach((samples, channel) => {
    const at = samples.findIndex((x, i) => x !== actual[channel][i]);
    assert.equal(
      at,
      -1,
      `channel ${channel}, frame ${at}: ${actual[channel][at]}, not ${samples[at]}`,
    );
  });
}

/** Streams a piece of known length to its end, in reads of the given sizes in turn. */
export async function readInBlocks(source, sizes, options) {
  const reader = await stream(source, options);
  const channels = Array.from({ length: reader.channels }, () => new Float32Array(reader.frames));
  for (let at = 0, i = 0; at < reader.frames; i++) {
    const count = reader.read(
      channels.map((one) => one.subarray(at, at + sizes[i % sizes.length])),
    );
    assert.ok(count > 0, `the stream ended at frame ${at} of ${reader.frames}`);
    at += count;
  }
  assert.equal(reader.read([new Float32Array(1)]), 0);
  return channels;
}

export const assertRefused = (promise, code, pattern) =>
  assert.rejects(promise, (error) => {
    assert.ok(error instanceof KilotoneError, error.stack);
    assert.match(error.message, pattern);
    assert.equal(error.code, code, error.message);
    return true;
  });
