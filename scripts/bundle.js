// Builds dist/ from js/, web/ and the embedded WASM.

import { rmSync } from 'node:fs';
import { build } from 'esbuild';
import { bundleTracker } from './bundle-tracker.js';

/** @type {import('esbuild').BuildOptions} */
const COMMON = { bundle: true, format: 'esm', target: 'es2022', minify: true, logLevel: 'warning' };

rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...COMMON, entryPoints: ['js/index.js'], outfile: 'dist/kilotone.js' }),
  build({ ...COMMON, entryPoints: ['js/cli/main.js'], outfile: 'dist/cli.js', platform: 'node' }),
  build({ ...COMMON, entryPoints: ['js/sonant.js'], outfile: 'dist/sonant.js' }),
  build({ ...COMMON, entryPoints: ['js/player/worklet.js'], outfile: 'dist/worklet.js' }),
  bundleTracker(COMMON),
]);
