// Lets a project without TypeScript's DOM library read the declarations in dist/types. Each of the
// platform's types that they name is declared empty, and merges with the real one where that exists.

import { readFileSync, writeFileSync } from 'node:fs';

const GLOBALS = `AbortSignal AudioBuffer AudioContext AudioNode BaseAudioContext Blob Event EventTarget
  GainNode OfflineAudioContext Response URL`;
const IN_WEBASSEMBLY = 'Global Instance Memory Module';

/** @param {string} names */
const declared = (names) =>
  names
    .split(/\s+/)
    .map((name) => `interface ${name} {}\n`)
    .join('');

writeFileSync(
  'dist/types/platform.d.ts',
  `${declared(GLOBALS)}declare namespace WebAssembly {\n${declared(IN_WEBASSEMBLY)}}\n`,
);
for (const entry of ['dist/types/index.d.ts', 'dist/types/sonant.d.ts'])
  writeFileSync(entry, `/// <reference path="platform.d.ts" />\n${readFileSync(entry, 'utf8')}`);
