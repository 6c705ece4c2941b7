import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { heading, target } from '../measuring.js';

const MOST_BYTES = 320_000;

const page = readFileSync('dist/tracker.html');
const { length } = gzipSync(page, { level: 9 });
heading('The tracker');
target(
  `dist/tracker.html: ${page.length} bytes, ${length} gzipped`,
  `at most ${MOST_BYTES} gzipped`,
  length <= MOST_BYTES,
);

const element = readFileSync('dist/kilotone-player.js');
const zipped = gzipSync(element, { level: 9 }).length;
console.log(`dist/kilotone-player.js: ${element.length} bytes, ${zipped} gzipped`);
