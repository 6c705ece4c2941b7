// Runs packed files without a browser.

import { runInNewContext } from 'node:vm';

export const audioContext = {
  createBuffer(count, frames, rate) {
    const channels = Array.from({ length: count }, () => new Float32Array(frames));
    return { rate, channels, getChannelData: (i) => channels[i] };
  },
};

/** Resolves to { rate, channels }. The script gets nothing but the language's own globals. */
export async function playPacked(code, index = undefined, name = 'song') {
  const globals = {};
  runInNewContext(code, globals);
  return globals[name](audioContext, index);
}
