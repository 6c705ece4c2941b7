// What a game waits for: from the import to the end of its first render, in a new process, beside
// pl_synth's WASM player. With RELEASED set to a checkout of an earlier release, beside that too.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { load, stream } from '../../js/index.js';
import { corpusFiles, geometricMean, heading, needPath, row, target } from '../measuring.js';

const PASSES = 3;

/** @param {string} entry */
const withEntry = (entry) => `
  const { load, render } = await import(${JSON.stringify(pathToFileURL(resolve(entry)))});
  ({ channels } = await render(await load(song)));`;

const peer = join(
  needPath('PL_SYNTH', 'a checkout of phoboslab/pl_synth'),
  'release/pl_synth_wasm.min.js',
);
const CONTENDERS = {
  pl_synth: `
    const createBuffer = (count, frames) => {
      channels = Array.from({ length: count }, () => new Float32Array(frames));
      return { getChannelData: (i) => channels[i], copyToChannel: (from, i) => channels[i].set(from) };
    };
    const code = readFileSync(${JSON.stringify(peer)}, 'utf8');
    const init = new Function(code + ';return pl_synth_wasm_init')();
    (await new Promise((done) => init({ createBuffer }, done))).song(song);`,
  kilotone: withEntry('dist/kilotone.js'),
  '/sonant': withEntry('dist/sonant.js'),
  floor: 'channels = [0, 1].map(() => new Float32Array(frames).fill(0.5));',
  ...(process.env.RELEASED && {
    released: withEntry(join(process.env.RELEASED, 'dist/kilotone.js')),
  }),
};

/** @type {(code: string, song: unknown, frames: number) => { ms: number, level: number }} */
function run(code, song, frames) {
  const script = `import { readFileSync } from 'node:fs';
    const [song, frames] = JSON.parse(readFileSync(0, 'utf8'));
    let channels;
    const start = performance.now();
    ${code}
    const ms = performance.now() - start;
    let power = 0;
    for (let i = 0; i < frames; i += 7) power += (channels[0][i] ?? 0) ** 2;
    console.log(JSON.stringify({ ms, level: 10 * Math.log10(power) }));`;
  const input = JSON.stringify([song, frames]);
  return JSON.parse(
    `${execFileSync(process.execPath, ['--input-type=module', '-e', script], { input })}`,
  );
}

heading('Sonant: import, load and first render in a new process, in ms');
console.log('The floor is the time that it takes to touch the fresh output arrays.');
const names = Object.keys(CONTENDERS);
row('song', ...names, 'ratio');
/** @type {number[][]} */
const table = [];
for (const file of corpusFiles('sonant', /\.url$/)) {
  const piece = /** @type {import('../../js/song/piece.js').SongPiece} */ (
    await load(readFileSync(file))
  );
  const reader = await stream(piece);
  reader.close();
  const best = names.map(() => Infinity);
  for (let pass = 0; pass < PASSES; pass++) {
    const results = Object.values(CONTENDERS).map((code) => run(code, piece.song, reader.frames));
    if (!(Math.abs(results[0].level - results[1].level) < 0.5))
      throw new Error(`${file} sounds different`);
    for (const [i, { ms }] of results.entries()) best[i] = Math.min(best[i], ms);
  }
  table.push(best);
  row(basename(file, '.url'), ...best.map((ms) => ms.toFixed(0)), (best[0] / best[1]).toFixed(1));
}
const ratiosOf = (/** @type {number} */ column) => table.map((times) => times[0] / times[column]);
row('mean ratio', ...names.map((_, i) => geometricMean(ratiosOf(i)).toFixed(1)));
const [mean, least] = [geometricMean(ratiosOf(1)), Math.min(...ratiosOf(1))];
target(`Geometric mean: ${mean.toFixed(1)} times as fast`, '3.5, and the goal is 5', mean >= 3.5);
target(`Slowest song: ${least.toFixed(1)} times as fast`, '1.5', least >= 1.5);
