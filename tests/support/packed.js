// Runs packed files without a browser.

import assert from 'node:assert/strict';
import { runInNewContext } from 'node:vm';

export const audioContext = {
  createBuffer(count, frames, rate) {
    const channels = Array.from({ length: count }, () => new Float32Array(frames));
    return { rate, channels, getChannelData: (i) => channels[i] };
  },
};

/** Resolves to { rate, channels }. The script gets only the language's own globals, and a timer. */
export async function playPacked(code, index = undefined, name = 'song') {
  const globals = { setTimeout };
  // A context's globals are slow to reach, and its constants are not.
  runInNewContext(`const { Math } = globalThis; ${code}`, globals);
  return globals[name](audioContext, index);
}

/**
 * Starts a packed stream in a context whose clock and timers are the test's own.
 * `advance(seconds)` gives the two channels of all that has been scheduled, from its first frame on.
 */
export async function startPacked(code, { index, sampleRate = 44100 } = {}) {
  const [timers, started] = [[], []];
  let wake;
  const node = {
    isConnected: true,
    disconnect: () => void Object.assign(node, { isConnected: false }),
  };
  const context = {
    sampleRate,
    currentTime: 0,
    createBuffer: audioContext.createBuffer,
    createGain: () => node,
    createBufferSource: () => ({
      connect(to) {
        assert.equal(to, node);
      },
      start(time = 0) {
        started.push({ time, madeAt: context.currentTime, channels: this.buffer.channels });
        wake();
      },
    }),
  };
  const schedule = (run, delay) =>
    timers.push({ run, due: context.currentTime + Math.max(delay, 4) / 1000 });
  const sounds = new Promise((resolve) => {
    wake = resolve;
  });
  assert.equal(
    new Function('setTimeout', `'use strict';${code};return song`)(schedule)(context, index),
    node,
  );
  await sounds;

  function advance(seconds) {
    const end = context.currentTime + seconds;
    while (timers[0]?.due <= end) {
      context.currentTime = timers[0].due;
      timers.shift().run();
    }
    context.currentTime = end;
    const offsets = started.map(({ time }) => Math.round((time - started[0].time) * sampleRate));
    const frames = offsets.at(-1) + started.at(-1).channels[0].length;
    return [0, 1].map((side) => {
      const samples = new Float32Array(frames);
      for (const [i, { channels }] of started.entries())
        samples.set(channels.at(-side), offsets[i]);
      return samples;
    });
  }
  return { node, started, timers, advance };
}
