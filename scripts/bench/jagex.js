// Jagex effects: times real time on the real files of the corpus, with SIMD and without, and the
// cost of a block for the heaviest effect that a file can hold.

import { readFileSync } from 'node:fs';
import { jobFor } from '../../js/api/render.js';
import { GET_FRAMES } from '../../js/core/abi.js';
import { Core, READ_FRAMES } from '../../js/core/core.js';
import { load, render } from '../../js/index.js';
import { corpusFiles, heading, row, target } from '../measuring.js';

/** @import { Job } from '../../js/core/core.js' */

const RATE = 22050;
const PASSES = 10;
const BLOCK_BUDGET_MS = 0.3;
const EIGHT_BIT = /** @type {const} */ ({ format: 'u8' });

/** @param {string} build */
async function coreOf(build) {
  const module = await WebAssembly.compile(readFileSync(`build/${build}.wasm`));
  return new Core(await WebAssembly.instantiate(module));
}

/** @param {number[]} values */
const sum = (values) => values.reduce((total, value) => total + value);

/**
 * Opens a job from its bytes, reads it to the end and returns its frames.
 * @param {Core} core
 * @param {Job} job
 */
function play(core, job) {
  const stream = core.open(job);
  const frames = stream.get(GET_FRAMES);
  while (stream.read(READ_FRAMES));
  stream.close();
  return frames;
}

/**
 * The slowest of the first reads, in milliseconds. Each counts at its best over several passes,
 * which leaves out the machine's own pauses.
 * @param {Core} core
 * @param {Job} job
 * @param {number} frames in a read
 */
function slowestRead(core, job, frames) {
  const best = Array(500).fill(Infinity);
  for (let pass = 0; pass < 4; pass++) {
    const stream = core.open(job);
    while (stream.prepare());
    best.forEach((time, i) => {
      const start = performance.now();
      stream.read(frames);
      best[i] = Math.min(time, performance.now() - start);
    });
    stream.close();
  }
  return Math.max(...best);
}

function heaviestEffect() {
  const sweep = { wave: 'sine', from: 100, to: 2000 };
  const pairs = Array(4).fill({ frequency: 20000, magnitude: 5000, endFrequency: 50000 });
  const tone = {
    duration: 65535,
    pitch: sweep,
    volume: sweep,
    vibrato: { rate: sweep, depth: sweep },
    tremolo: { rate: sweep, depth: sweep },
    gate: { closed: sweep, open: sweep },
    harmonics: [0, 1, 2, 3, 4].map((i) => ({ offset: 70 * i, delay: i })),
    echo: { delay: 50, volume: 50 },
    filter: { zeros: pairs, poles: pairs },
  };
  return { engine: 'jagex', tones: Array(10).fill(tone) };
}

const files = corpusFiles('jagex', /^(2004|osrs)-.*\.synth$/);
const pieces = await Promise.all(files.map((name) => load(readFileSync(name), { name })));
const jobs = await Promise.all(pieces.map((piece) => jobFor(piece, EIGHT_BIT)));
const [simd, scalar] = await Promise.all(['full', 'scalar'].map(coreOf));
const seconds = sum(jobs.map((job) => play(simd, job))) / RATE;
/** @type {Record<string, (index: number) => unknown>} */
const contenders = {
  'core, SIMD': (i) => play(simd, jobs[i]),
  'core, scalar': (i) => play(scalar, jobs[i]),
  'render()': (i) => render(pieces[i], EIGHT_BIT),
};
// A file takes a fraction of a millisecond, so its best time is free of the machine's pauses.
const best = Object.keys(contenders).map(() => files.map(() => Infinity));
for (let pass = 0; pass < PASSES; pass++) {
  for (const [contender, run] of Object.values(contenders).entries()) {
    for (const i of files.keys()) {
      const start = performance.now();
      await run(i);
      best[contender][i] = Math.min(best[contender][i], performance.now() - start);
    }
  }
}
const times = best.map(sum);

heading(`Jagex: ${files.length} effects, ${seconds.toFixed(0)} s of sound`);
row('', 'ms', 'x real time');
Object.keys(contenders).forEach((name, i) => {
  row(name, times[i].toFixed(1), Math.round((1000 * seconds) / times[i]));
});
console.log(`\nSIMD is ${(times[1] / times[0]).toFixed(2)} times as fast as scalar.`);

const heaviest = heaviestEffect();
const everyRow = Array.from({ length: 32 }, (_, i) => 130 + i);
const blocks = /** @type {const} */ ([
  ['128 frames of the heaviest effect', heaviest, 128],
  [
    '512 frames of a track with every voice sounding',
    [2000, [[heaviest, [1, 1], [everyRow]]]],
    512,
  ],
]);
for (const [name, source, frames] of blocks) {
  const time = slowestRead(simd, await jobFor(source, {}), frames);
  target(`${name}: ${time.toFixed(3)} ms`, `under ${BLOCK_BUDGET_MS} ms`, time < BLOCK_BUDGET_MS);
}
