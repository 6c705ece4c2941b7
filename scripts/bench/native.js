// build/libkilotone.a beside pl_synth.h, in one program, on the 16 corpus songs.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { convert } from '../../js/index.js';
import { geometricMean, heading, row } from '../measuring.js';
import { corpusSongs, plSynthPath } from '../packing.js';

heading('The native library, beside pl_synth.h (-O3)');
const peerFolder = plSynthPath('c');
const songs = await corpusSongs();
const folder = mkdtempSync(join(tmpdir(), 'kilotone-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
const program = join(folder, 'timer');

row('song', 'pl_synth ms', 'kilotone ms', 'ratio');
const ratios = [];
for (const { name, song } of songs) {
  writeFileSync(join(folder, 'song.h'), await convert(song, 'h'));
  execFileSync(process.env.CC ?? 'cc', [
    ...['-O3', `-I${folder}`, `-I${peerFolder}`, '-Ibuild/include', '-o', program],
    ...['scripts/native/timer.c', 'build/libkilotone.a', '-lm'],
  ]);
  const [theirs, ours] = `${execFileSync(program)}`.split(' ').map(Number);
  ratios.push(theirs / ours);
  row(name, theirs.toFixed(1), ours.toFixed(1), (theirs / ours).toFixed(1));
}
console.log(`Geometric mean: ${geometricMean(ratios).toFixed(1)} times as fast`);
console.log(`Slowest song: ${Math.min(...ratios).toFixed(1)} times as fast`);
