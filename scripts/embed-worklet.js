// Makes the worklet's code a string, so that an entry needs no second file.

import { mkdirSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const { outputFiles } = await build({
  entryPoints: ['js/player/worklet.js'],
  bundle: true,
  format: 'esm',
  target: 'es2022',
  minify: true,
  write: false,
});
mkdirSync('build/embedded', { recursive: true });
const code = JSON.stringify(outputFiles[0].text);
writeFileSync(
  'build/embedded/worklet.js',
  `/** @type {string} */\nconst code = ${code};\nexport default code;\n`,
);
