// What `pack` writes with the JS target, beside pl_synth's WASM player, on the 16 corpus songs.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { load } from '../../js/index.js';
import { pack } from '../../js/pack/index.js';
import { bestTimes, corpusFiles, geometricMean, heading, row, target } from '../measuring.js';
import { context, openPlSynth } from '../pl-synth.js';

/** @import { SongPiece } from '../../js/song/piece.js' */

heading('Packed with the JS target: a first render, beside pl_synth (WASM)');
const peer = await openPlSynth();

let runs = 0;

/**
 * A game renders its song once, so the text differs each time and no compiled code is reused.
 * @param {string} code
 */
const runAfresh = (code) => new Function(`${code}return song; // ${runs++}`)()(context);

row('song', 'pl_synth ms', 'packed ms', 'ratio');
const ratios = [];
for (const file of corpusFiles('sonant', /\.url$/)) {
  const { song } = /** @type {SongPiece} */ (await load(readFileSync(file)));
  const { code } = await pack(song, { target: 'js' });
  const [theirs, ours] = await bestTimes([() => peer.song(song), () => runAfresh(code)], 3);
  ratios.push(theirs / ours);
  row(basename(file, '.url'), theirs.toFixed(1), ours.toFixed(1), (theirs / ours).toFixed(2));
}
const mean = geometricMean(ratios);
console.log(`Slowest song: ${Math.min(...ratios).toFixed(2)} times as fast`);
target(`Geometric mean: ${mean.toFixed(2)} times as fast`, '1', mean >= 1);
