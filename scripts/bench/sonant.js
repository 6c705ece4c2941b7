// `load` plus `render` beside pl_synth's WASM player, on the 16 corpus songs.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { runInThisContext } from 'node:vm';
import { load, render } from '../../js/index.js';
import {
  bestTimes,
  corpusFiles,
  geometricMean,
  heading,
  needPath,
  row,
  target,
} from '../measuring.js';

heading('Sonant: load and render, beside pl_synth (WASM)');
const checkout = needPath('PL_SYNTH', 'a checkout of phoboslab/pl_synth');

/** As much of an AudioContext as pl_synth uses. */
const context = {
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
const peerCode = readFileSync(join(checkout, 'release/pl_synth_wasm.min.js'), 'utf8');
const openPeer = runInThisContext(`${peerCode};pl_synth_wasm_init`);
/** @type {{ song(song: unknown): unknown }} */
const peer = await new Promise((resolve) => openPeer(context, resolve));

row('song', 'pl_synth ms', 'kilotone ms', 'ratio');
const ratios = [];
for (const file of corpusFiles('sonant', /\.url$/)) {
  const { song } = /** @type {import('../../js/kinds/kind.js').SongPiece} */ (
    await load(readFileSync(file))
  );
  const [theirs, ours] = await bestTimes([
    () => peer.song(song),
    async () => render(await load(song)),
  ]);
  ratios.push(theirs / ours);
  row(basename(file, '.url'), theirs.toFixed(1), ours.toFixed(1), (theirs / ours).toFixed(1));
}
const [mean, least] = [geometricMean(ratios), Math.min(...ratios)];
target(`Geometric mean: ${mean.toFixed(1)} times as fast`, '10, and the goal is 25', mean >= 10);
target(`Slowest song: ${least.toFixed(1)} times as fast`, '4', least >= 4);
