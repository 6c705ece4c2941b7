// What a stream asks of an audio thread: its worst read of 128 frames, and the wait for its first.

import { readdirSync, readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { jobFor } from '../../js/api/render.js';
import { Core } from '../../js/core/core.js';
import { runtime } from '../../js/core/full.js';
import * as full from '../../js/index.js';
import { makeCue } from '../../js/player/cue.js';
import * as small from '../../js/sonant.js';
import { LARGE_PIECES } from '../large-pieces.js';
import { BLOCK_MS, corpusFiles, heading, measureReads, row, target } from '../measuring.js';

const PASSES = 5;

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

/**
 * The worklet opens a piece and seeks in it in slices, between the blocks of what is playing. Each
 * counts with its best time. The last is left out: it mixes the first block, as playing does.
 * @param {[name: string, source: () => any][]} pieces
 */
async function reportOpening(pieces) {
  heading('Streaming: opening a piece and seeking to its middle, as the worklet does');
  row('piece', 'slices', 'longest ms');
  const core = new Core(await WebAssembly.instantiate(await runtime.compile()));
  let worst = 0;
  for (const [name, source] of pieces) {
    const { order, frames } = await makeCue({ runtime, jobFor }, source(), { loop: true }, 48000);
    /** @type {number[]} */
    const best = [];
    for (let pass = 0; pass < PASSES; pass++) {
      let start = performance.now();
      const stream = core.openGradually(order.job);
      stream.seek(frames < Infinity ? frames / 2 : 0);
      for (let i = 0; stream.prepare(); i++) {
        const end = performance.now();
        best[i] = Math.min(best[i] ?? Infinity, end - start);
        start = end;
      }
      stream.close();
    }
    const longest = best.reduce((a, b) => Math.max(a, b));
    row(name, `${best.length}`, longest.toFixed(2));
    worst = Math.max(worst, longest);
  }
  target(`Longest: ${worst.toFixed(2)} ms`, 'one block, 2.9 ms', worst <= BLOCK_MS);
}

const examples = readdirSync('examples/songs').map((name) => `examples/songs/${name}`);
await report('the example songs, of all engines', full.stream, examples);
const others = ['jagex/explosion.json', 'retro/night-drive.retro', 'synthdef/pad.scsyndef'];
/** @type {[string, () => any][]} */
const files = [...examples, ...others.map((path) => `examples/${path}`)].map((file) => [
  basename(file),
  () => readFileSync(file),
]);
await reportOpening([...files, ...Object.entries(LARGE_PIECES)]);
await report('minute-long ZzFX notes', full.stream, ['tests/fixtures/zzfx-drones.json']);
await report('the corpus ZzFXM songs', full.stream, corpusFiles('zzfx', /^song-/));
await report('the corpus songs', full.stream, corpusFiles('sonant', /\.url$/));
await report(
  'the corpus songs, through kilotone/sonant',
  small.stream,
  corpusFiles('sonant', /\.url$/),
);
await report(
  "SoundBox's demo songs, and the corpus's with the most tracks and the longest notes",
  full.stream,
  corpusFiles('soundbox', /\.url$|^(beat-rocks|island-not-found)\./),
);
