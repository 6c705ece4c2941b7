// Makes a JS module of the example songs and SynthDefs, for the tracker.

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';

/** @type {(folder: string, extension: string, encode: (bytes: Buffer) => string) => string} */
function embedded(folder, extension, encode) {
  const names = existsSync(folder) ? readdirSync(folder) : [];
  const entries = names
    .filter((name) => name.endsWith(extension))
    .sort()
    .map((name) => [basename(name, extension), encode(readFileSync(join(folder, name)))]);
  return JSON.stringify(Object.fromEntries(entries));
}

const songs = embedded('examples/songs', '.json', (bytes) =>
  JSON.stringify(JSON.parse(`${bytes}`)),
);
const synthDefs = embedded('examples/synthdef', '.scsyndef', (bytes) => bytes.toString('base64'));
mkdirSync('build/embedded', { recursive: true });
writeFileSync(
  'build/embedded/examples.js',
  `/** JSON by name. @type {Record<string, string>} */
export const songs = ${songs};
/** Base64 by name. @type {Record<string, string>} */
export const synthDefs = ${synthDefs};
`,
);
