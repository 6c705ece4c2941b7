// node scripts/embed.js IN.wasm OUT.js: makes a WASM file a JS module, so that no entry needs a
// fetch. It is deflated first, because gzip does badly on base64.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { zlibAsync } from '@gfx/zopfli';

const [input, output] = process.argv.slice(2);
const wasm = readFileSync(input);
const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
if (imports.length)
  throw new Error(`${input} imports ${imports.map(({ name }) => name).join(', ')}`);
mkdirSync(dirname(output), { recursive: true });
// Zopfli beats zlib by 5%. A large file gains little from further rounds, and they take seconds.
const numiterations = wasm.length < 65536 ? 30 : 1;
const packed = Buffer.from(await zlibAsync(wasm, { numiterations })).toString('base64');
writeFileSync(
  output,
  `/** @type {string} */\nconst packed = '${packed}';\nexport default packed;\n`,
);
