// How long MIDI files take to load, what they ask of an audio thread, and how high they peak.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { load, render, stream } from '../../js/index.js';
import { Performance } from '../../js/midi/performance.js';
import { readFile } from '../../js/midi/read-file.js';
import { BLOCK_MS, corpusFiles, heading, measureReads, row, target } from '../measuring.js';

const DENSE_NOTES = 1000;
const LARGE_NOTES = 6000;

/** @param {Float32Array} samples */
const peakOf = (samples) => samples.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

const files = corpusFiles('midi', /\.mid$/)
  .map((path) => ({ name: basename(path, '.mid'), bytes: readFileSync(path) }))
  .sort((a, b) => b.bytes.length - a.bytes.length);

heading('MIDI: the files of 1,000 notes or more; the first is loaded cold, with the core');
row('file', 'notes', 'load ms', 'worst read %', 'peak');
const results = [];
for (const { name, bytes } of files) {
  const start = performance.now();
  const piece = await load(bytes);
  const loading = performance.now() - start;
  const notes = new Performance(readFile(bytes)).notes.length;
  if (notes < DENSE_NOTES) continue;
  const { worst } = await measureReads(stream, piece, 3);
  const peak = Math.max(...(await render(piece)).channels.map(peakOf));
  row(name, notes, loading.toFixed(0), worst.toFixed(1), peak.toFixed(2));
  results.push({ notes, loading, worst, peak });
}

const large = results.filter(({ notes }) => notes >= LARGE_NOTES);
const loading = Math.max(...large.map((result) => result.loading));
const worst = Math.max(...results.map((result) => result.worst));
const peaks = results.map(({ peak }) => peak);
const [least, most] = [Math.min(...peaks), Math.max(...peaks)];
target(
  `Loading 6,000 notes: ${loading.toFixed(0)} ms`,
  '500 ms',
  large.length > 0 && loading < 500,
);
target(`Worst read: ${worst.toFixed(1)}% of its ${BLOCK_MS.toFixed(1)} ms`, '25%', worst <= 25);
target(`Peaks: ${least.toFixed(2)} to ${most.toFixed(2)}`, '0.1 to 1', least >= 0.1 && most <= 1);
