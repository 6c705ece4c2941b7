import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { heading, row, target } from '../measuring.js';

/** @param {string} path */
const gzipped = (path) => gzipSync(readFileSync(path), { level: 9 }).length;

heading('The core and the entries, in bytes');
row('file', 'plain', 'gzipped');
for (const path of [
  'build/full.wasm',
  'build/sonant.wasm',
  'dist/kilotone.js',
  'dist/sonant.js',
  'dist/worklet.js',
]) {
  row(path, readFileSync(path).length, gzipped(path));
}
const [core, entry] = [gzipped('build/full.wasm'), gzipped('dist/sonant.js')];
target(`The whole core: ${core} bytes gzipped`, '130,000', core <= 130000);
target(`kilotone/sonant, WASM included: ${entry} bytes gzipped`, '19,000', entry <= 19000);
