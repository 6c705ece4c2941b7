// What `pack` writes with the JS target, beside pl_synth's plain player with the same song.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { load } from '../../js/index.js';
import { pack } from '../../js/pack/index.js';
import { instrumentToJs, songToJs } from '../../js/song/text.js';
import { corpusFiles, heading, needPath, row, target } from '../measuring.js';

/** @import { SongPiece } from '../../js/song/piece.js' */

// pl_synth's average on these songs, from which the target was set.
const PL_SYNTH_BYTES = 1611;

heading('Packed with the JS target: bytes of player and data, in raw deflate at level 9');
const checkout = needPath('PL_SYNTH', 'a checkout of phoboslab/pl_synth');
const peerCode = readFileSync(join(checkout, 'release/pl_synth.min.js'), 'utf8');

/**
 * @param {import('../../js/index.js').Source} source
 * @param {string} text the same, as pl_synth takes it
 */
async function sizesOf(source, text) {
  const { code } = await pack(source, { target: 'js' });
  const scripts = [`${peerCode}song=${text}`, code];
  return scripts.map((script) => deflateRawSync(script, { level: 9 }).length);
}

/** @type {(name: string, sizes: number[]) => void} */
const report = (name, [theirs, ours]) =>
  row(name, Math.round(theirs), Math.round(ours), `${((100 * ours) / theirs).toFixed(1)}%`);

/** @param {number[][]} sizes */
const averages = (sizes) =>
  [0, 1].map((i) => sizes.reduce((sum, pair) => sum + pair[i], 0) / sizes.length);

row('song', 'pl_synth', 'kilotone', 'share');
const songs = [];
const effects = [];
for (const file of corpusFiles('sonant', /\.url$/)) {
  const { song } = /** @type {SongPiece} */ (await load(readFileSync(file)));
  const sizes = await sizesOf(song, songToJs(song));
  songs.push(sizes);
  report(basename(file, '.url'), sizes);
  const [instrument] = song[1][0];
  effects.push(await sizesOf(instrument, instrumentToJs(instrument)));
}
report('average song', averages(songs));
report('average lone effect', averages(effects));

const share = averages(songs)[1] / PL_SYNTH_BYTES;
const worst = Math.max(...songs.map(([theirs, ours]) => ours / theirs));
target(`Average: ${(100 * share).toFixed(1)}% of ${PL_SYNTH_BYTES} bytes`, '80%', share <= 0.8);
target(`Worst song: ${(100 * worst).toFixed(1)}% of pl_synth`, 'under 100%', worst < 1);
