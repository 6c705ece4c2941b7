// 64 sustained voices of Sonic Pi's synths, beside native `scsynth -N`, in CPU time. What scsynth
// takes to start and to write as long a file with no voices is not counted.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fromWav } from '../../js/base/wav-reader.js';
import { load, stream } from '../../js/index.js';
import { levelGap, snr } from '../likeness.js';
import { corpusFiles, geometricMean, heading, needPath, row, target } from '../measuring.js';

const SECONDS = 5;
const FRAMES = SECONDS * 44100;
const PASSES = 3;
const VOICES = Array.from({ length: 64 }, (_, i) => ({ note: 36 + i * 0.75, sustain: 60 }));
const PLAIN = 'beep blade dsaw fm pretty_bell pulse saw supersaw tb303 tri zawa'.split(' ');
// Their random numbers are not scsynth's, so only their levels can be compared.
const RANDOM = ['hollow', 'prophet', 'tech_saws'];

heading(`SynthDefs: ${VOICES.length} voices for ${SECONDS} s, beside scsynth (native)`);
const scsynth = needPath('SCSYNTH', "SuperCollider's scsynth", '/usr/bin/scsynth');
const files = corpusFiles('synthdef', RegExp(`^sonic-pi-(${[...PLAIN, ...RANDOM].join('|')})\\.`));
const folder = mkdtempSync(join(tmpdir(), 'kilotone-'));
const output = join(folder, 'out.wav');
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
 * @param {typeof VOICES} voices
 */
function timeScsynth(file, voices) {
  const name = /sonic-pi-\w+/.exec(file)?.[0] ?? '';
  const starts = voices.map((controls, i) =>
    oscBundle(0, '/s_new', name, 1000 + i, 1, 0, ...Object.entries(controls).flat()),
  );
  const score = join(folder, 'score.osc');
  const [first, last] = [
    oscBundle(0, '/d_load', resolve(file)),
    oscBundle(SECONDS, '/c_set', 0, 0),
  ];
  writeFileSync(score, Buffer.concat([first, ...starts, last]));
  const options = '44100 WAV float -o 2 -i 2 -z 64 -D 0 -m 262144 -w 1024 -V -1'.split(' ');
  const command = [scsynth, '-N', score, '_', output, ...options];
  const timed = ['-c', 'TIMEFORMAT="%3U %3S"; time "$@"', 'time', ...command];
  const run = spawnSync('bash', timed, { encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
  if (run.status || /FAILURE/.test(run.stdout)) throw new Error(run.stdout + run.stderr);
  const [user, system] = run.stderr.trim().split(/\s/).slice(-2).map(Number);
  return (user + system) * 1000;
}

/** @type {(piece: import('../../js/index.js').Piece, channels: Float32Array[]) => Promise<number>} */
async function timeKilotone(piece, channels) {
  const reader = await stream(piece, { voices: VOICES.length, seconds: SECONDS });
  const before = process.cpuUsage();
  for (const controls of VOICES) reader.start(controls);
  reader.read(channels);
  const { user, system } = process.cpuUsage(before);
  reader.close();
  return (user + system) / 1000;
}

row('def', 'scsynth ms', 'kilotone ms', 'ratio', 'SNR dB', 'level gap dB');
const channels = [new Float32Array(FRAMES), new Float32Array(FRAMES)];
const ratios = [];
const unlike = [];
for (const file of files) {
  const name = /sonic-pi-(\w+)/.exec(file)?.[1] ?? file;
  const piece = await load(readFileSync(file));
  let [idle, whole, ours] = [Infinity, Infinity, Infinity];
  for (let pass = 0; pass < PASSES; pass++) {
    idle = Math.min(idle, timeScsynth(file, []));
    whole = Math.min(whole, timeScsynth(file, VOICES));
    ours = Math.min(ours, await timeKilotone(piece, channels));
  }
  const written = fromWav(readFileSync(output), output).channels.map((one) =>
    one.subarray(0, FRAMES),
  );
  const [match, gap] = [snr(written, channels), levelGap(written[0], channels[0])];
  if (!(RANDOM.includes(name) ? gap < 1.5 : match >= 40)) unlike.push(name);
  const theirs = whole - idle;
  ratios.push(theirs / ours);
  const times = [theirs.toFixed(0), ours.toFixed(0), (theirs / ours).toFixed(2)];
  row(name, ...times, RANDOM.includes(name) ? '' : match.toFixed(0), gap.toFixed(2));
}
const mean = geometricMean(ratios);
target(`Geometric mean: ${mean.toFixed(2)} times as fast`, '2, and the goal is 3', mean >= 2);
console.log(`Slowest def: ${Math.min(...ratios).toFixed(2)} times as fast`);
target(
  `Unlike scsynth: ${unlike.join(', ') || 'none'}`,
  '40 dB, or levels within 1.5',
  !unlike.length,
);
