// ZzFX and SoundBox with the JS target, beside their own players with the same data.

import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import { convert, loadAll } from '../../js/index.js';
import { pack } from '../../js/pack/index.js';
import { corpusFiles, heading, row, target } from '../measuring.js';

const ZZFX_MICRO_BYTES = 760;
const MOST_SHARE = 0.75;

/** @param {string} text */
const sizeOf = (text) => deflateRawSync(text, { level: 9 }).length;

/** @param {number} share */
const percent = (share) => `${(100 * share).toFixed(1)}%`;

heading('ZzFXM and SoundBox songs: bytes of player and data, in raw deflate at level 9');
for (const engine of ['zzfx', 'soundbox']) {
  const [list] = corpusFiles(engine, /cases\.json$/);
  const shares = [];
  row(engine, 'its own', 'kilotone', 'share');
  for (const { name, input, args, peerBytes } of JSON.parse(readFileSync(list, 'utf8'))) {
    // A link repeats a file.
    if (!peerBytes || input.endsWith('.url')) continue;
    const pick = args.includes('--pick') ? args[args.indexOf('--pick') + 1] : undefined;
    const { code } = await pack(readFileSync(join(dirname(list), input)), { pick, target: 'js' });
    shares.push(sizeOf(code) / peerBytes);
    row(name, peerBytes, sizeOf(code), percent(sizeOf(code) / peerBytes));
  }
  const [worst, sum] = [Math.max(...shares), shares.reduce((a, b) => a + b)];
  const found = `Worst song: ${percent(worst)}; average: ${percent(sum / shares.length)}`;
  target(found, percent(MOST_SHARE), worst <= MOST_SHARE);
}

heading('Sets of ZzFX effects with --vary, beside ZzFXMicro and their lists');
row('set', 'ZzFXMicro', 'kilotone', 'share');
const files = [
  new URL('../../examples/zzfx/arcade.zzfx', import.meta.url),
  ...corpusFiles(
    'zzfx',
    /(list\.json|object\.js|minified\.js|spread\.js|typescript\.ts|new-sound\.js)$/,
  ),
];
const sets = await Promise.all(files.map((file) => loadAll(readFileSync(file))));
const shares = [];
for (const effects of [...sets, sets.flat()]) {
  const texts = await Promise.all(effects.map((effect) => convert(effect, 'zzfx')));
  const lists = texts.map((text) => /\[.*\]/.exec(String(text))?.[0]);
  const theirs = ZZFX_MICRO_BYTES + sizeOf(lists.join());
  const ours = sizeOf((await pack(effects, { vary: true, target: 'js' })).code);
  shares.push(ours / theirs);
  row(`${effects.length} effects`, theirs, ours, percent(ours / theirs));
}
target(`Worst set: ${percent(Math.max(...shares))}`, 'under 100%', Math.max(...shares) < 1);
