// Files packed with --target wasm, in bytes after raw deflate at level 9.

import { readFileSync } from 'node:fs';
import { deflateRawSync } from 'node:zlib';
import { pack } from '../../js/index.js';
import { songToJs } from '../../js/song/text.js';
import { heading, row, target } from '../measuring.js';
import { corpusSongs, plSynthPath } from '../packing.js';

const EXAMPLES = {
  'Sonant effect': ['game/jump.json'],
  'Sonant song and effect': ['songs/cave-run.json', 'game/jump.json'],
  'Jagex effect': ['jagex/coin.synth'],
  'OPL2 instrument': ['opl2/electric-piano.json'],
  'OPL2 log': ['opl2/chime.opl2'],
  'Retro song': ['retro/night-drive.retro'],
  SynthDef: ['synthdef/bell.scsyndef'],
  'one of each engine': [
    'songs/cave-run.json',
    'jagex/coin.synth',
    'opl2/chime.opl2',
    'synthdef/bell.scsyndef',
  ],
};

/** @param {string} code */
const deflated = (code) => deflateRawSync(code, { level: 9 }).length;

heading('Packed with --target wasm: our examples');
row('pieces', 'bytes', 'deflated');
for (const [name, paths] of Object.entries(EXAMPLES)) {
  const sources = paths.map((path) => readFileSync(`examples/${path}`));
  const { code } = await pack(sources, { target: 'wasm' });
  row(name, code.length, deflated(code));
}

heading('Packed with --target wasm, beside pl_synth (WASM): player and song, deflated');
const peerCode = readFileSync(plSynthPath('release/pl_synth_wasm.min.js'), 'utf8');
row('song', 'pl_synth', 'kilotone', 'saved');
const savings = [];
for (const { name, song } of await corpusSongs()) {
  const theirs = deflated(peerCode + songToJs(song));
  const ours = deflated((await pack(song, { target: 'wasm' })).code);
  savings.push(theirs - ours);
  row(name, theirs, ours, theirs - ours);
}
const least = Math.min(...savings);
target(`Least saved on a song: ${least} bytes`, '0', least >= 0);
