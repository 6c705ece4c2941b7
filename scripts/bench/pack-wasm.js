// The packer's WASM target beside pl_synth's WASM player, on the 16 corpus songs. Both modules are
// compiled beforehand. Our time includes making an instance, and so its fresh memory.

import { pack } from '../../js/index.js';
import { bestTimes, geometricMean, heading, row, target } from '../measuring.js';
import { corpusSongs } from '../packing.js';
import { context, openPlSynth } from '../pl-synth.js';

heading('Packed with --target wasm, beside pl_synth (WASM)');
const peer = await openPlSynth();

row('song', 'pl_synth ms', 'kilotone ms', 'ratio');
const ratios = [];
for (const { name, song } of await corpusSongs()) {
  const { code } = await pack(song, { target: 'wasm' });
  const play = new Function(`${code};return song`)();
  const [theirs, ours] = await bestTimes([() => peer.song(song), () => play(context)], 3);
  ratios.push(theirs / ours);
  row(name, theirs.toFixed(1), ours.toFixed(1), (theirs / ours).toFixed(1));
}
const mean = geometricMean(ratios);
console.log(`Slowest song: ${Math.min(...ratios).toFixed(1)} times as fast`);
target(`Geometric mean: ${mean.toFixed(1)} times as fast`, '3', mean >= 3);
