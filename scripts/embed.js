// node scripts/embed.js IN.wasm OUT.js: makes a WASM file a JS module, so that no entry needs a
// fetch. It is deflated first, because gzip does badly on base64.

import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { zlibAsync } from '@gfx/zopfli';
import { Cursor, list, number, sized } from '../js/pack/wasm/bytes.js';

const EXPORTS_SECTION = 7;

/** @param {Uint8Array} section */
function ourExports(section) {
  const cursor = new Cursor(section);
  const all = cursor.list(() => [
    ...sized(cursor.sized()),
    cursor.byte(),
    ...number(cursor.number()),
  ]);
  return list(
    all.filter((item) => /^.(kt_|memory|__heap_base)/s.test(String.fromCharCode(...item))),
  );
}

/** Without the exports that Emscripten adds for glue code of its own. @param {Uint8Array} bytes */
function withOurExports(bytes) {
  const file = new Cursor(bytes);
  const parts = [file.take(8)];
  while (!file.ended) {
    const id = file.byte();
    const section = file.sized();
    parts.push(
      Uint8Array.from([id, ...sized(id === EXPORTS_SECTION ? ourExports(section) : section)]),
    );
  }
  return Buffer.concat(parts);
}

const [input, output] = process.argv.slice(2);
const wasm = withOurExports(readFileSync(input));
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
