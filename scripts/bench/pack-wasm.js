// The packer's WASM target beside pl_synth's WASM player, on the 16 corpus songs.
//
// A game renders its song once, so each time covers starting a player and its first render. A packed
// file starts afresh on every call, but pl_synth keeps its memory, so it is also timed warm.

import { pack } from '../../js/index.js';
import { bestTimes, geometricMean, heading, row, target } from '../measuring.js';
import { corpusSongs } from '../packing.js';
import { context, openPlSynth } from '../pl-synth.js';

heading('Packed with --target wasm: a first render, beside pl_synth (WASM)');
const warmPeer = await openPlSynth();

row('song', 'pl_synth ms', 'warm ms', 'kilotone ms', 'ratio');
const ratios = [];
const warmRatios = [];
for (const { name, song } of await corpusSongs()) {
  const { code } = await pack(song, { target: 'wasm' });
  const times = await bestTimes(
    [
      async () => (await openPlSynth()).song(song),
      () => warmPeer.song(song),
      () => new Function(`${code};return song`)()(context),
    ],
    3,
  );
  const [first, warm, ours] = times;
  ratios.push(first / ours);
  warmRatios.push(warm / ours);
  row(name, ...[...times, first / ours].map((figure) => figure.toFixed(1)));
}
const mean = geometricMean(ratios);
console.log(`Beside a warm pl_synth: ${geometricMean(warmRatios).toFixed(1)} times as fast`);
console.log(`Slowest song: ${Math.min(...ratios).toFixed(1)} times as fast`);
target(`Geometric mean: ${mean.toFixed(1)} times as fast`, '3', mean >= 3);
