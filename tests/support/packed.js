// Runs packed files without a browser.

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
