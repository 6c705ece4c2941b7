// `load` plus `render` beside SoundBox's small player, on the corpus's songs.

import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { convert, load, render } from '../../js/index.js';
import {
  bestTimes,
  corpusFiles,
  geometricMean,
  heading,
  needPath,
  row,
  target,
} from '../measuring.js';

// Shorter pieces are sound effects, or try out one feature.
const SHORTEST_SONG_FRAMES = 20 * 44100;
const PASSES = 3;

heading("SoundBox: load and render, beside SoundBox's small player");
const checkout = needPath('SOUNDBOX', 'a checkout of mbitsnbites/soundbox');
const code = readFileSync(join(checkout, 'player-small.js'), 'utf8');
// Its mix is private, and what it hands out is clipped. Reaching in also spares it that copy.
const Player = new Function(
  `${code.replace('this.init =', 'this.mix = () => mMixBuf; $&')};return CPlayer`,
)();

/**
 * Interleaved, with 32768 for 1.
 * @param {unknown} song which the player changes as it plays
 * @returns {Int32Array}
 */
function generate(song) {
  const player = new Player();
  player.init(structuredClone(song));
  while (player.generate() < 1);
  return player.mix();
}

/** SoundBox's data in today's layout, which is all that its player takes. @param {any} piece */
const dataOf = async (piece) => new Function(`${await convert(piece, 'soundbox')};return song`)();

/** The two players' noise differs, so they are compared without it. @param {any} song */
async function snrWithoutNoise(song) {
  const text = JSON.stringify(song).replace(/"noise":\d+/g, '"noise":0');
  const piece = await load(text);
  const [{ channels }, mix] = [await render(piece), generate(await dataOf(piece))];
  let [signal, error] = [0, 0];
  for (let i = 0; i < mix.length; i++) {
    signal += mix[i] ** 2;
    error += (mix[i] - 32768 * channels[i % 2][i >> 1]) ** 2;
  }
  return signal ? 10 * Math.log10(signal / error) : Infinity;
}

row('song', 'SoundBox ms', 'kilotone ms', 'ratio', 'SNR dB');
const ratios = [];
const matches = [];
const names = /^(?!.*no-noise|feature|version|cut-short|later|bad).*\.(js|ts|sbox)$/;
for (const file of corpusFiles('soundbox', names)) {
  const piece = /** @type {import('../../js/song/piece.js').SongPiece} */ (
    await load(readFileSync(file))
  );
  if ((await render(piece)).channels[0].length < SHORTEST_SONG_FRAMES) continue;
  const data = await dataOf(piece);
  const [theirs, ours] = await bestTimes(
    [() => generate(data), async () => render(await load(data))],
    PASSES,
  );
  const match = await snrWithoutNoise(piece.song);
  ratios.push(theirs / ours);
  matches.push(match);
  const figures = [theirs, ours, theirs / ours, match];
  row(basename(file).slice(0, 23), ...figures.map((x) => (x < Infinity ? x.toFixed(1) : '-')));
}
const [mean, least, worst] = [geometricMean(ratios), Math.min(...ratios), Math.min(...matches)];
console.log(`Slowest of ${ratios.length} songs: ${least.toFixed(1)} times as fast`);
target(`Geometric mean: ${mean.toFixed(1)} times as fast`, '10, and the goal is 25', mean >= 10);
target(`Least SNR, without noise: ${worst.toFixed(1)} dB`, '45', worst >= 45);
