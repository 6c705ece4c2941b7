// The JS target with each engine, its smallest player, its streams, and the example game's zip.

import { readdirSync, readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { load, pack } from '../../js/index.js';
import { heading, row, target } from '../measuring.js';
import { corpusSongs } from '../packing.js';

const MOST_FOR_A_STREAM = 350;
const GAME_BYTES = 13312;

// A zip has a header before each file and a second in its directory, both with the name, and an end.
const [ZIP_FILE_BYTES, ZIP_END_BYTES] = [30 + 46, 22];

const JAGEX = readdirSync('examples/jagex').filter((name) => name.endsWith('.json'));

/** @type {[name: string, paths: string[], most: number][]} */
const EXAMPLES = [
  ['Jagex coin', ['jagex/coin.json'], 480],
  ['Jagex explosion', ['jagex/explosion.json'], 900],
  [`${JAGEX.length} Jagex effects`, JAGEX.map((name) => `jagex/${name}`), 1800],
  ['OPL2 bass', ['opl2/bass.json'], 850],
  ['Retro song', ['retro/night-drive.retro'], 2400],
  ['SynthDef bell', ['synthdef/bell.scsyndef'], 420],
  ['four-lanterns', ['songs/four-lanterns.json'], 3600],
  ['night-market', ['songs/night-market.json'], 3600],
  ['tide-pool', ['songs/tide-pool.json'], 3600],
];

/** @param {string | Uint8Array} data */
const deflated = (data) => deflateRawSync(data, { level: 9 }).length;

/** @type {(...given: Parameters<typeof pack>) => Promise<number>} */
const sizeOf = async (sources, options) => deflated((await pack(sources, options)).code);

heading('Packed with the JS target: our examples, in raw deflate at level 9');
row('pieces', 'bytes', 'target', 'stream adds');
const [excesses, streams] = [/** @type {number[]} */ ([]), /** @type {number[]} */ ([])];
for (const [name, paths, most] of EXAMPLES) {
  const pieces = await Promise.all(paths.map((path) => load(readFileSync(`examples/${path}`))));
  const bytes = await sizeOf(pieces);
  const more = (await sizeOf(pieces, { stream: true })) - bytes;
  excesses.push(bytes - most);
  streams.push(more);
  row(name, bytes, most, more);
}
const over = excesses.filter((excess) => excess > 0).length;
target(`Examples over their targets: ${over}`, '0', !over);

heading("The example game's zip");
let zipBytes = ZIP_END_BYTES;
for (const name of ['index.html', 'game.js', 'sound.js']) {
  const bytes = deflated(readFileSync(`examples/game/${name}`));
  zipBytes += ZIP_FILE_BYTES + 2 * name.length + bytes;
  row(name, bytes);
}
target(`The whole zip: ${zipBytes} bytes`, `under ${GAME_BYTES}`, zipBytes < GAME_BYTES);

heading('The Sonant songs with --smallest, and what --stream adds');
row('song', 'usual', 'smallest', 'stream, JS', 'stream, WASM');
const smallest = [];
for (const { name, song } of await corpusSongs()) {
  const usual = await sizeOf(song);
  const inJs = (await sizeOf(song, { stream: true })) - usual;
  const wasm = await sizeOf(song, { target: 'wasm' });
  const inWasm = (await sizeOf(song, { target: 'wasm', stream: true })) - wasm;
  smallest.push(await sizeOf(song, { smallest: true }));
  streams.push(inJs, inWasm);
  row(name, usual, smallest[smallest.length - 1], inJs, inWasm);
}
const average = Math.round(smallest.reduce((a, b) => a + b) / smallest.length);
target(`Average with --smallest: ${average} bytes`, '1,050', average <= 1050);
const most = Math.max(...streams);
target(
  `The most that a stream adds: ${most} bytes`,
  `${MOST_FOR_A_STREAM}`,
  most <= MOST_FOR_A_STREAM,
);
