// 64 sustained voices of five of Sonic Pi's synths, beside native `scsynth -N`, in CPU time.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { load, stream } from '../../js/index.js';
import { corpusFiles, geometricMean, heading, needPath, row, target } from '../measuring.js';

const SECONDS = 10;
const PASSES = 3;
const VOICES = Array.from({ length: 64 }, (_, i) => ({ note: 36 + i * 0.75, sustain: 60 }));

heading(`SynthDefs: ${VOICES.length} voices for ${SECONDS} s, beside scsynth (native)`);
const scsynth = needPath('SCSYNTH', "SuperCollider's scsynth", '/usr/bin/scsynth');
const files = corpusFiles('synthdef', /^sonic-pi-(beep|fm|supersaw|tb303|prophet)\.scsyndef$/);
const folder = mkdtempSync(join(tmpdir(), 'kilotone-'));
process.on('exit', () => rmSync(folder, { recursive: true }));

/** @param {string | number} value */
function oscField(value) {
  if (typeof value === 'string') return Buffer.from(value.padEnd((value.length + 4) & ~3, '\0'));
  const bytes = Buffer.alloc(4);
  bytes.writeFloatBE(value);
  return bytes;
}

/** @type {(seconds: number, address: string, ...values: (string | number)[]) => Buffer} */
function oscBundle(seconds, address, ...values) {
  const tags = values.map((value) => (typeof value === 'string' ? 's' : 'f')).join('');
  const message = Buffer.concat([address, `,${tags}`, ...values].map(oscField));
  const head = Buffer.alloc(24);
  head.writeUInt32BE(message.length + 20);
  head.write('#bundle', 4);
  head.writeUInt32BE(seconds, 12);
  head.writeUInt32BE(message.length, 20);
  return Buffer.concat([head, message]);
}

/**
 * Milliseconds of CPU time.
 * @param {string} file
 * @param {number} seconds
 */
function timeScsynth(file, seconds) {
  const name = /sonic-pi-\w+/.exec(file)?.[0] ?? '';
  const starts = VOICES.map((controls, i) =>
    oscBundle(0, '/s_new', name, 1000 + i, 1, 0, ...Object.entries(controls).flat()),
  );
  const score = join(folder, 'score.osc');
  const [first, last] = [
    oscBundle(0, '/d_load', resolve(file)),
    oscBundle(seconds, '/c_set', 0, 0),
  ];
  writeFileSync(score, Buffer.concat([first, ...starts, last]));
  const options = '44100 WAV float -o 2 -i 2 -z 64 -D 0 -m 262144 -w 1024 -V -1'.split(' ');
  const command = [scsynth, '-N', score, '_', join(folder, 'out.wav'), ...options];
  const timed = ['-c', 'TIMEFORMAT="%3U %3S"; time "$@"', 'time', ...command];
  const run = spawnSync('bash', timed, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
  if (run.status || /FAILURE/.test(run.stdout)) throw new Error(run.stdout + run.stderr);
  const [user, system] = run.stderr.trim().split(/\s/).slice(-2).map(Number);
  return (user + system) * 1000;
}

/** @param {import('../../js/index.js').Piece} piece */
async function timeKilotone(piece) {
  const reader = await stream(piece, { voices: VOICES.length, seconds: SECONDS });
  const channels = [new Float32Array(4096), new Float32Array(4096)];
  const before = process.cpuUsage();
  for (const controls of VOICES) reader.start(controls);
  while (reader.read(channels));
  const { user, system } = process.cpuUsage(before);
  reader.close();
  if (channels[0].every((sample) => sample === 0)) throw new Error('the voices fell silent');
  return (user + system) / 1000;
}

row('def', 'scsynth ms', 'kilotone ms', 'ratio');
const ratios = [];
for (const file of files) {
  const piece = await load(readFileSync(file));
  let [startUp, whole, ours] = [Infinity, Infinity, Infinity];
  for (let pass = 0; pass < PASSES; pass++) {
    startUp = Math.min(startUp, timeScsynth(file, 0));
    whole = Math.min(whole, timeScsynth(file, SECONDS));
    ours = Math.min(ours, await timeKilotone(piece));
  }
  const theirs = whole - startUp;
  ratios.push(theirs / ours);
  const name = /sonic-pi-(\w+)/.exec(file)?.[1] ?? file;
  row(name, theirs.toFixed(0), ours.toFixed(0), (theirs / ours).toFixed(2));
}
const mean = geometricMean(ratios);
target(`Geometric mean: ${mean.toFixed(2)} times as fast`, 'at least 1', mean >= 1);
