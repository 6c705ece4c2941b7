// pl_synth's WASM player, as the benchmarks run it.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { needPath } from './measuring.js';

/** As much of an AudioContext as pl_synth and a packed file use. */
export const context = {
  /** @type {(count: number, frames: number) => object} */
  createBuffer(count, frames) {
    const channels = Array.from({ length: count }, () => new Float32Array(frames));
    return {
      getChannelData: (/** @type {number} */ i) => channels[i],
      copyToChannel: (/** @type {Float32Array} */ samples, /** @type {number} */ i) =>
        channels[i].set(samples),
    };
  },
};

/** @returns {Promise<{ song(song: unknown): unknown }>} */
export function openPlSynth() {
  const checkout = needPath('PL_SYNTH', 'a checkout of phoboslab/pl_synth');
  const code = readFileSync(join(checkout, 'release/pl_synth_wasm.min.js'), 'utf8');
  return new Promise((resolve) =>
    new Function(`${code};return pl_synth_wasm_init`)()(context, resolve),
  );
}
