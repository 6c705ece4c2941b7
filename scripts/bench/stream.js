// What a stream asks of an audio thread: its worst read of 128 frames, and the wait for its first.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { jobFor } from '../../js/api/render.js';
import { Core } from '../../js/core/core.js';
import { runtime } from '../../js/core/full.js';
import * as full from '../../js/index.js';
import { makeCue } from '../../js/player/cue.js';
import * as small from '../../js/sonant.js';
import {
  BLOCK_MS,
  bestTimes,
  corpusFiles,
  heading,
  measureReads,
  row,
  target,
} from '../measuring.js';

/**
 * @param {string} title
 * @param {Parameters<typeof measureReads>[0]} stream
 * @param {string[]} files
 */
async function report(title, stream, files) {
  heading(`Streaming: ${title}`);
  row('song', 'first ms', 'worst read %');
  let [first, worst] = [0, 0];
  for (const file of files) {
    const result = await measureReads(stream, await full.load(readFileSync(file)));
    row(basename(file, extname(file)), result.first.toFixed(1), result.worst.toFixed(1));
    [first, worst] = [Math.max(first, result.first), Math.max(worst, result.worst)];
  }
  target(`Worst read: ${worst.toFixed(1)}% of its ${BLOCK_MS.toFixed(1)} ms`, '25%', worst <= 25);
  target(`Longest wait for the first frames: ${first.toFixed(1)} ms`, '20 ms', first <= 20);
}

/** The worklet opens a piece between two blocks of what is playing. @param {string[]} files */
async function reportOpening(files) {
  heading('Streaming: opening a piece, as the worklet does');
  const core = new Core(await WebAssembly.instantiate(await runtime.compile()));
  let worst = 0;
  for (const file of files) {
    const { order } = await makeCue({ runtime, jobFor }, readFileSync(file), {}, 48000);
    const [time] = await bestTimes([() => core.open(order.job).close()]);
    row(basename(file), `${time.toFixed(2)} ms`);
    worst = Math.max(worst, time);
  }
  target(`Longest: ${worst.toFixed(2)} ms`, 'one block, 2.9 ms', worst <= BLOCK_MS);
}

const examples = readdirSync('examples/songs').map((name) => `examples/songs/${name}`);
await report('the example songs, of all engines', full.stream, examples);
const others = ['jagex/explosion.json', 'retro/night-drive.retro', 'synthdef/pad.scsyndef'];
await reportOpening([...examples, ...others.map((path) => `examples/${path}`)]);
await report('minute-long ZzFX notes', full.stream, ['tests/fixtures/zzfx-drones.json']);
await report('the corpus ZzFXM songs', full.stream, corpusFiles('zzfx', /^song-/));
await report('the corpus songs', full.stream, corpusFiles('sonant', /\.url$/));
await report(
  'the corpus songs, through kilotone/sonant',
  small.stream,
  corpusFiles('sonant', /\.url$/),
);
