// node scripts/embed.js IN.wasm OUT.js: makes a WASM file a JS module, so that no entry needs a
// fetch. It is deflated first, because gzip does badly on base64.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { deflateSync } from 'node:zlib';

const [input, output] = process.argv.slice(2);
const wasm = readFileSync(input);
const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
if (imports.length)
  throw new Error(`${input} imports ${imports.map(({ name }) => name).join(', ')}`);
mkdirSync(dirname(output), { recursive: true });
const packed = deflateSync(wasm, { level: 9, memLevel: 9 }).toString('base64');
writeFileSync(
  output,
  `/** @type {string} */\nconst packed = '${packed}';\nexport default packed;\n`,
);
