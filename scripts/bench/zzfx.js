// `load` plus `render` beside ZzFXM's player, on the corpus's songs, with the outputs compared.

import { readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import { searchText } from '../../js/base/search.js';
import { load, render } from '../../js/index.js';
import { snr } from '../likeness.js';
import { bestTimes, corpusFiles, geometricMean, heading, row, target } from '../measuring.js';
import { openZzfxm } from '../zzfxm.js';

heading('ZzFXM: load and render, beside its own player');
const peer = openZzfxm();

/** The song's array, as its player takes it. @param {string} file */
function songIn(file) {
  /** @type {unknown[][]} */
  const songs = [];
  searchText(readFileSync(file, 'utf8'), ({ value }) =>
    Boolean(Array.isArray(value[0]?.[0]) && Array.isArray(value[2]) && songs.push(value)),
  );
  return songs[0];
}

row('song', 'ZzFXM ms', 'kilotone ms', 'ratio', 'SNR dB');
const ratios = [];
const matches = [];
for (const file of corpusFiles('zzfx', /^song-/)) {
  const song = songIn(file);
  const match = snr(peer(song), (await render(song)).channels);
  const [theirs, ours] = await bestTimes(
    [() => peer(song), async () => render(await load(song))],
    3,
  );
  ratios.push(theirs / ours);
  matches.push(match);
  const figures = [theirs, ours, theirs / ours, match].map((figure) => figure.toFixed(1));
  row(basename(file, extname(file)), ...figures);
}
const [mean, least, worst] = [geometricMean(ratios), Math.min(...ratios), Math.min(...matches)];
target(`Geometric mean: ${mean.toFixed(1)} times as fast`, '10, and the goal is 25', mean >= 10);
console.log(`Slowest song: ${least.toFixed(1)} times as fast`);
target(`Least like its player: ${worst.toFixed(1)} dB`, '50 dB', worst >= 50);
