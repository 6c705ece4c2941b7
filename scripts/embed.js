// node scripts/embed.js IN.wasm OUT.js [BASE.wasm]: makes a WASM file a JS module, so that no entry
// needs a fetch. It is deflated first, because gzip does badly on base64. With a base, only its
// difference from that is kept.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { deflateSync } from 'node:zlib';
import { makeDelta } from '../js/pack/wasm/delta.js';

const [input, output, base] = process.argv.slice(2);
const wasm = readFileSync(input);
const imports = WebAssembly.Module.imports(new WebAssembly.Module(wasm));
if (imports.length)
  throw new Error(`${input} imports ${imports.map(({ name }) => name).join(', ')}`);
mkdirSync(dirname(output), { recursive: true });
const content = base ? makeDelta(readFileSync(base), wasm) : wasm;
const packed = deflateSync(content, { level: 9, memLevel: 9 }).toString('base64');
writeFileSync(
  output,
  `/** @type {string} */\nconst packed = '${packed}';\nexport default packed;\n`,
);
