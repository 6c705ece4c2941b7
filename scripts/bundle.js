// Builds dist/ from js/, web/ and the embedded WASM.

import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleElement, bundleTracker } from './bundle-tracker.js';
import { markPure } from './mark-pure.js';
import { SONG_SCHEMA } from './schema.js';
import { bundleSharingClasses } from './shared-classes.js';

/** @type {import('esbuild').BuildOptions} */
const COMMON = { bundle: true, format: 'esm', target: 'es2022', minify: true, logLevel: 'warning' };
/** For a <script> that is no module, as a page from file:// needs. @type {import('esbuild').BuildOptions} */
const CLASSIC = { format: 'iife', globalName: 'kilotone' };

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
writeFileSync('dist/song.schema.json', `${JSON.stringify(SONG_SCHEMA, null, 2)}\n`);
await Promise.all([
  build({ ...COMMON, entryPoints: ['js/index.js'], write: false }).then(({ outputFiles }) =>
    writeFileSync('dist/kilotone.js', markPure(outputFiles[0].text)),
  ),
  build({ ...COMMON, entryPoints: ['js/cli/main.js'], outfile: 'dist/cli.js', platform: 'node' }),
  build({
    ...COMMON,
    ...CLASSIC,
    entryPoints: ['js/index.js'],
    outfile: 'dist/kilotone.global.js',
  }),
  bundleSharingClasses('js/sonant.js').then((code) =>
    writeFileSync('dist/sonant.js', markPure(code)),
  ),
  build({ ...COMMON, ...CLASSIC, entryPoints: ['js/sonant.js'], outfile: 'dist/sonant.global.js' }),
  build({ ...COMMON, entryPoints: ['js/player/worklet.js'], outfile: 'dist/worklet.js' }),
  bundleTracker(COMMON),
  bundleElement(COMMON),
]);
