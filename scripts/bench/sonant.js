// `load` plus `render` beside pl_synth's WASM player, on the 16 corpus songs.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { load, render } from '../../js/index.js';
import { bestTimes, corpusFiles, geometricMean, heading, row, target } from '../measuring.js';
import { openPlSynth } from '../pl-synth.js';

heading('Sonant: load and render, beside pl_synth (WASM)');
const peer = await openPlSynth();

row('song', 'pl_synth ms', 'kilotone ms', 'ratio');
const ratios = [];
for (const file of corpusFiles('sonant', /\.url$/)) {
  const { song } = /** @type {import('../../js/song/piece.js').SongPiece} */ (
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
