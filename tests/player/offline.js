// A player in an offline context of Chromium, and measures of what it renders.

import assert from 'node:assert/strict';
import { after } from 'node:test';
import { render } from '../../js/index.js';
import { peak, snr } from '../support/audio.js';
import { launchChromium } from '../support/browser.js';
import { pattern, sonant } from '../support/songs.js';
import { buildPage, openPage } from './page.js';

// At this rate, tenths of a second fall on the worklet's blocks.
export const RATE = 32000;

export async function useOffline() {
  const browser = await launchChromium();
  after(() => browser.close());
  const run = await openPage(browser, buildPage().fileUrl);
  /** `act(player, at, notes, ...args)` runs in the page, and may keep things in `notes`. */
  const performWith =
    (settings) =>
    (seconds, act, ...args) =>
      run(
        `async (...args) => {
          const notes = {};
          const act = (player, at) => (${act})(player, at, notes, ...args);
          const channels = await tools.offline(${RATE}, ${seconds}, act, ${JSON.stringify(settings)});
          return { channels, ...notes };
        }`,
        ...args,
      );
  return { run, performWith, perform: performWith({}) };
}

export const soundOf = async (source, options) =>
  (await render(source, { rate: RATE, ...options })).channels;
export const part = (channels, from, to) =>
  channels.map((one) => one.subarray(Math.round(from * RATE), Math.round(to * RATE)));
export const assertClose = (actual, expected) =>
  assert.ok(snr(expected, actual) > 70, `${snr(expected, actual)} dB`);
export const largestStep = ([samples]) => peak(samples.subarray(1).map((x, i) => x - samples[i]));

/** Multiplies a sound by a function of the time and the channel. */
export const shaped = (channels, gain) =>
  channels.map((one, channel) => one.map((x, i) => x * gain((i + 1) / RATE, channel)));
export const sum = (first, second) =>
  first.map((one, channel) => one.map((x, i) => x + second[channel][i]));

/** A song of one note that lasts three seconds. */
export const drone = (note) => [
  4410,
  [[sonant({ env_attack: 2000, env_sustain: 130000 }), [1], [pattern([note])]]],
];
