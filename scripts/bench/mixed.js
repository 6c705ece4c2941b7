// The example songs that mix engines, streamed, beside the build of commit 0f45374.
//
//   RELEASED=path/to/a/built/checkout make bench ONLY=mixed

import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import * as present from '../../js/index.js';
import { snr } from '../likeness.js';
import { bestTimes, heading, needPath, row, target } from '../measuring.js';

const SONGS = ['four-lanterns', 'night-market', 'tide-pool'];
const BLOCK_FRAMES = 4096;

heading('Mixed songs: load and stream, beside commit 0f45374');
const folder = needPath('RELEASED', 'a checkout of commit 0f45374, with its dist/');
/** @type {typeof present} */
const released = await import(pathToFileURL(resolve(folder, 'dist/kilotone.js')).href);

/** @type {(library: typeof present, bytes: Uint8Array) => Promise<void>} */
async function play(library, bytes) {
  const reader = await library.stream(await library.load(bytes));
  const block = [new Float32Array(BLOCK_FRAMES), new Float32Array(BLOCK_FRAMES)];
  while (reader.read(block));
  reader.close();
}

row('song', '0f45374 ms', 'now ms', 'ratio', 'SNR dB');
const ratios = [];
const matches = [];
for (const name of SONGS) {
  const bytes = readFileSync(join(folder, `examples/songs/${name}.json`));
  const [before, after] = [await released.render(bytes), await present.render(bytes)];
  const match = snr(before.channels, after.channels);
  const [theirs, ours] = await bestTimes([() => play(released, bytes), () => play(present, bytes)]);
  ratios.push(theirs / ours);
  matches.push(match);
  row(name, theirs.toFixed(0), ours.toFixed(0), (theirs / ours).toFixed(2), match.toFixed(0));
}
const [least, worst] = [Math.min(...ratios), Math.min(...matches)];
target(`Slowest song: ${least.toFixed(2)} times as fast`, '2.5, and the goal is 5', least >= 2.5);
target(`Least like that commit: ${worst.toFixed(0)} dB`, '96 dB', worst >= 96);
