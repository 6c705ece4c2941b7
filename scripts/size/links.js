// The length of links: the 16 corpus songs beside their pl_synth links, and files beside deflate.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { deflateRawSync } from 'node:zlib';
import { load, toLink } from '../../js/index.js';
import { corpusFiles, heading, row, target } from '../measuring.js';

/**
 * A link that does not give its piece back has no length worth reporting.
 * @param {string} file
 */
async function linkOf(file) {
  const piece = await load(readFileSync(file), { name: file });
  const link = await toLink(piece);
  if (!isDeepStrictEqual({ ...(await load(link)), warnings: piece.warnings }, piece)) {
    throw new Error(`${file} does not come back from its link`);
  }
  return link;
}

/** @type {(ours: number, theirs: number) => string} */
const share = (ours, theirs) => `${((100 * ours) / theirs).toFixed(1)}%`;

heading('Links: characters after the #');
row('song', 'pl_synth', 'kilotone', 'share');
let [allTheirs, allOurs] = [0, 0];
for (const file of corpusFiles('sonant', /\.url$/)) {
  const theirs = /#(\S+)/.exec(readFileSync(file, 'utf8'))?.[1].length ?? 0;
  const ours = (await linkOf(file)).length;
  row(basename(file, '.url'), theirs, ours, share(ours, theirs));
  allTheirs += theirs;
  allOurs += ours;
}
row('all', allTheirs, allOurs, share(allOurs, allTheirs));
target(`Songs: ${share(allOurs, allTheirs)} of pl_synth`, '60%', allOurs <= 0.6 * allTheirs);

heading("Links: SoundBox's demo songs, beside the data of its own links");
row('song', 'SoundBox', 'kilotone', 'share');
let worst = 0;
for (const file of corpusFiles('soundbox', /\.url$/)) {
  const theirs = /data=(\S+)/.exec(readFileSync(file, 'utf8'))?.[1].length ?? 0;
  const ours = (await linkOf(file)).length;
  row(basename(file, '.url'), theirs, ours, share(ours, theirs));
  worst = Math.max(worst, ours / theirs);
}
target(`At worst: ${share(worst, 1)} of SoundBox`, '60%', worst <= 0.6);

heading('Links to files: characters on average, beside base64 of deflate');
row('files', 'count', 'deflate', 'kilotone', 'share');
for (const [set, pattern] of Object.entries({
  jagex: /^osrs.*\.synth$/,
  'opl2/feature': /\.opl2$/,
  retro: /\.retro$/,
  synthdef: /\.scsyndef$/,
})) {
  let [count, deflated, ours] = [0, 0, 0];
  for (const file of corpusFiles(set, pattern)) {
    // The corpus also has files that are there to be refused.
    if (!(await load(readFileSync(file), { name: file }).catch(() => undefined))) continue;
    count++;
    deflated += (deflateRawSync(readFileSync(file), { level: 9 }).length * 4) / 3;
    ours += (await linkOf(file)).length;
  }
  row(set, count, Math.round(deflated / count), Math.round(ours / count), share(ours, deflated));
}
