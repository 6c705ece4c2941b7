// SynthDefs packed with the JS target, and how many of the usual UGens that has.

import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { UGENS } from '../../js/engines/synthdef/pack/ugens/index.js';
import { pack } from '../../js/index.js';
import { corpusFiles, heading, needPath, row, target } from '../measuring.js';
import { coverage, mostUsed, ugenFamilies } from '../ugens.js';

const BELL_BYTES = 420;
const USUAL_UGENS = 80;

/** @type {(file: Uint8Array, options: import('../../js/pack/index.js').PackOptions) => Promise<number>} */
const deflated = async (file, options) =>
  deflateRawSync((await pack(file, options)).code, { level: 9 }).length;

heading('SynthDefs packed: bytes in raw deflate at level 9');
row('def', 'wasm', 'js');
const sizes = [];
for (const name of ['bell', 'bass', 'pad']) {
  const file = readFileSync(`examples/synthdef/${name}.scsyndef`);
  sizes.push(await deflated(file, { target: 'js' }));
  row(name, await deflated(file, { target: 'wasm' }), sizes[sizes.length - 1]);
}
target(`The bell: ${sizes[0]} bytes`, `${BELL_BYTES}`, sizes[0] <= BELL_BYTES);

const path = needPath('CENSUS', 'a census of UGens', '../shared/specs/ugen-census.tsv');
const census = readFileSync(path, 'utf8');
const inCore = ugenFamilies().flatMap(([, names]) => names);
const usual = mostUsed(census).slice(0, USUAL_UGENS);
const playable = usual.filter((name) => inCore.includes(name));
const packed = playable.filter((name) => UGENS[name]);
const { defs, playable: held } = coverage(census, Object.keys(UGENS));
console.log(`\nIts ${Object.keys(UGENS).length} UGens are all that ${held} of ${defs} defs use.`);
console.log(`The core lacks ${usual.filter((name) => !inCore.includes(name)).join(' and ')}.`);
target(
  `Of the ${USUAL_UGENS} most used UGens: ${packed.length}`,
  `the core's ${playable.length}`,
  packed.length === playable.length,
);

const synths = corpusFiles('synthdef', /^sonic-pi-(?!fx_|.*(mixer|_in|live_)).*\.scsyndef$/);
const found = [];
for (const file of synths)
  found.push(await deflated(readFileSync(file), { target: 'js' }).catch(() => Infinity));
const fitting = found.filter(Number.isFinite).sort((a, b) => a - b);
const median = fitting[fitting.length >> 1];
console.log(`Sonic Pi's synths: ${fitting.length} of ${found.length}, with a median of ${median}.`);
