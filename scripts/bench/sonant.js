// `load` plus `render` beside pl_synth's WASM player, on the 16 corpus songs, when both have run
// before. first-render.js has the other case.

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { load, render } from '../../js/index.js';
import { bestTimes, corpusFiles, geometricMean, heading, row, target } from '../measuring.js';
import { openPlSynth } from '../pl-synth.js';

// Whether output arrays are fresh memory, which is slow to touch, is otherwise up to malloc.
const REUSING = { MALLOC_MMAP_MAX_: '0', MALLOC_TRIM_THRESHOLD_: '4000000000' };
if (!process.env.MALLOC_MMAP_MAX_) {
  const args = [...process.execArgv, ...process.argv.slice(1)];
  const env = { ...process.env, ...REUSING };
  process.exit(spawnSync(process.execPath, args, { env, stdio: 'inherit' }).status ?? 1);
}

heading('Sonant: load and render on reused memory, beside pl_synth (WASM)');
const peer = await openPlSynth();

row('song', 'pl_synth ms', 'kilotone ms', 'ratio');
const ratios = [];
for (const file of corpusFiles('sonant', /\.url$/)) {
  const { song } = /** @type {import('../../js/song/piece.js').SongPiece} */ (
    await load(readFileSync(file))
  );
  const buffer = /** @type {AudioBuffer} */ (peer.song(song));
  const [level, own] = [buffer.getChannelData(0), (await render(song)).channels[0]].map(
    (samples) => 10 * Math.log10(samples.reduce((sum, x) => sum + x * x, 0)),
  );
  if (!(Math.abs(level - own) < 0.5)) throw new Error(`${file} sounds different`);
  const [theirs, ours] = await bestTimes([
    () => peer.song(song),
    async () => render(await load(song)),
  ]);
  ratios.push(theirs / ours);
  row(basename(file, '.url'), theirs.toFixed(1), ours.toFixed(1), (theirs / ours).toFixed(1));
}
const [mean, least] = [geometricMean(ratios), Math.min(...ratios)];
target(`Geometric mean: ${mean.toFixed(1)} times as fast`, '18, and the goal is 25', mean >= 18);
target(`Slowest song: ${least.toFixed(1)} times as fast`, '4', least >= 4);
