// Jagex effects beside the game client's own synthesizer, with the outputs compared byte for byte.
//
//   JAGEX_CLIENT=path/to/client.jar make bench ONLY=jagex-client
//
// The client is LostCityRS/OS1, as a jar or a folder of classes, and is run by a JDK's `java`. Both
// sides parse each file and make its sound. A file counts with its best time.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { jobFor } from '../../js/api/render.js';
import { Core, READ_FRAMES } from '../../js/core/core.js';
import { load, render } from '../../js/index.js';
import { corpusFiles, heading, needPath, row, target } from '../measuring.js';

const PASSES = 10;
const EIGHT_BIT = /** @type {const} */ ({ format: 'u8' });

heading('Jagex: beside the game client');
const client = needPath('JAGEX_CLIENT', 'the jar or the classes of LostCityRS/OS1');
// This client cannot read the files of 2004, which have no filter.
const files = corpusFiles('jagex', /^osrs-.*\.synth$/);
const lines = execFileSync(
  'java',
  ['-cp', client, 'scripts/JagexClient.java', String(PASSES), ...files],
  { encoding: 'utf8', maxBuffer: Infinity },
).split('\n');

const module = await WebAssembly.compile(readFileSync('build/full.wasm'));
const core = new Core(await WebAssembly.instantiate(module));
const effects = [];
for (const [i, name] of files.entries()) {
  const [milliseconds, sound] = lines[i].split(' ');
  const expected = new Int8Array(Buffer.from(sound, 'base64'));
  const piece = await load(readFileSync(name), { name });
  const [made] = (await render(piece, EIGHT_BIT)).channels;
  effects.push({
    name: basename(name),
    isSame: made.length === expected.length && made.every((x, at) => x * 128 === expected[at]),
    job: await jobFor(piece, EIGHT_BIT),
    theirs: Number(milliseconds),
    ours: Infinity,
  });
}
for (let pass = 0; pass < PASSES; pass++) {
  for (const effect of effects) {
    const start = performance.now();
    const stream = core.open(effect.job);
    while (stream.read(READ_FRAMES));
    stream.close();
    effect.ours = Math.min(effect.ours, performance.now() - start);
  }
}

const theirs = effects.reduce((sum, effect) => sum + effect.theirs, 0);
const ours = effects.reduce((sum, effect) => sum + effect.ours, 0);
const unlike = effects.filter((effect) => !effect.isSame).map((effect) => effect.name);
row('', 'client ms', 'kilotone ms');
row(`${files.length} effects`, theirs.toFixed(1), ours.toFixed(1));
target(
  `${(theirs / ours).toFixed(2)} times as fast`,
  '2.5, and the goal is 3',
  theirs / ours >= 2.5,
);
target(`Unlike the client: ${unlike.join(', ') || 'none'}`, 'none', !unlike.length);
