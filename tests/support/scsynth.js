// Renders defs with scsynth, the oracle for UGens, and compares ours with it.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { render, toWav } from '../../js/index.js';
import { rms, snr } from './audio.js';
import { scratchFolder } from './command.js';
import { defFile, float32, int32, ir, play } from './defs.js';

export const RATE = 44100;
const SERVER_OPTIONS = '-i 2 -z 64 -D 0 -m 262144 -w 1024 -a 4096 -d 4096 -n 4096 -V -1'.split(' ');
const folder = scratchFolder();

const oscText = (text) => Buffer.from(text.padEnd((text.length + 4) & ~3, '\0'));
const sized = (bytes) => Buffer.concat([int32(bytes.length), bytes]);

/** Numbers go as floats, which scsynth takes for integers too. */
function oscMessage([address, ...values]) {
  const tags = values.map((value) => (typeof value === 'string' ? 's' : 'f')).join('');
  const fields = values.map((value) => (typeof value === 'string' ? oscText : float32)(value));
  return Buffer.concat([oscText(address), oscText(`,${tags}`), ...fields]);
}

function oscBundle([seconds, ...message]) {
  const time = Buffer.alloc(8);
  time.writeBigUInt64BE(BigInt(Math.round(seconds * 2 ** 32)));
  return sized(Buffer.concat([oscText('#bundle'), time, sized(oscMessage(message))]));
}

/**
 * Loads a def file, plays a score of [seconds, address, ...arguments] in order of time, and returns
 * the output channels.
 */
export function runScsynth(file, score, { seconds, channels = 2, buffer = {} }) {
  const [defs, osc, raw] = ['defs.scsyndef', 'score.osc', 'out.raw'].map((x) => join(folder, x));
  const reads = Object.entries(buffer).map(([number, sound]) => {
    const path = join(folder, `buffer-${number}.wav`);
    writeFileSync(path, toWav(sound, { format: 'f32' }));
    return [0, '/b_allocRead', Number(number), path];
  });
  const whole = [[0, '/d_load', defs], ...reads, ...score, [seconds + 0.01, '/c_set', 1000, 0]];
  writeFileSync(defs, file);
  writeFileSync(osc, Buffer.concat(whole.map(oscBundle)));
  const args = ['-N', osc, '_', raw, RATE, 'WAV', 'float', '-o', channels, ...SERVER_OPTIONS];
  const run = spawnSync('scsynth', args.map(String), { encoding: 'utf8' });
  assert.equal(run.status, 0, `scsynth: ${run.error ?? run.signal} ${run.stdout}`);
  assert.doesNotMatch(run.stdout, /FAILURE|exception/);
  const bytes = readFileSync(raw);
  const start = bytes.indexOf('data') + 8;
  return Array.from({ length: channels }, (_, channel) =>
    Float32Array.from({ length: Math.round(seconds * RATE) }, (_, frame) =>
      bytes.readFloatLE(start + 4 * (frame * channels + channel)),
    ),
  );
}

/** Both renders of one def, in stereo. */
export async function renderDefBothWays(def, { seconds = 0.25, set = {} } = {}) {
  const file = defFile(def);
  const start = [0, '/s_new', def.name ?? 'test', 1000, 1, 0, ...Object.entries(set).flat()];
  return {
    theirs: runScsynth(file, [start], { seconds }),
    ours: (await render(file, { seconds, set })).channels,
  };
}

export async function renderSignal(signal, seconds = 0.25, buffer = {}) {
  return (await render(defFile({ units: [play(0, signal)] }), { seconds, buffer })).channels[0];
}

/**
 * Both renders of each signal in { label: signal }, as a list of { label, theirs, ours }. Each is a
 * synth of its own, all in one run of scsynth, so they must leave the global buses alone.
 */
export async function renderBothWays(signals, { seconds = 0.25, buffer } = {}) {
  const entries = Object.entries(signals);
  const defs = entries.map(([, signal], bus) => ({ name: `s${bus}`, units: [play(bus, signal)] }));
  // Its random numbers would otherwise be seeded by the clock.
  defs.unshift({ name: 'seeder', units: [ir.RandSeed(1, 1)] });
  const score = defs.map(({ name }, i) => [0, '/s_new', name, 1000 + i, 1, 0]);
  const channels = runScsynth(defFile(defs), score, { seconds, channels: entries.length, buffer });
  const renders = [];
  for (const [i, [label, signal]] of entries.entries()) {
    renders.push({ label, theirs: channels[i], ours: await renderSignal(signal, seconds, buffer) });
  }
  return renders;
}

/** How two renders differ, or undefined if they agree to `decibels`. Silence proves nothing. */
export function difference({ theirs, ours }, decibels) {
  if (theirs.every((x) => x === 0)) return 'scsynth is silent';
  const ratio = snr([theirs], [ours]);
  if (ratio >= decibels) return undefined;
  const errors = theirs.map((x, i) => Math.abs(x - ours[i]));
  const worst = errors.reduce((a, b) => Math.max(a, b));
  const at = errors.findIndex((error) => !(error < worst / 100));
  const from = (samples) => [...samples.subarray(at, at + 3)].map((x) => x.toPrecision(5));
  return `${ratio.toFixed(1)} dB; from frame ${at} we have ${from(ours)}, not ${from(theirs)}`;
}

/** Fails with a line for each signal in { label: signal } that we render unlike scsynth. */
export async function assertLikeScsynth(signals, { decibels = 70, seconds, buffer } = {}) {
  const faults = (await renderBothWays(signals, { seconds, buffer })).flatMap((renders) => {
    const fault = difference(renders, decibels);
    return fault ? [`${renders.label}: ${fault}`] : [];
  });
  assert.ok(faults.length === 0, faults.join('\n'));
}

/** The mean and the deviation, and the size of the changes over short and long spans. */
function statistics(samples) {
  const mean = samples.reduce((sum, x) => sum + x) / samples.length;
  const change = (span) => rms(samples.subarray(span).map((x, i) => x - samples[i]));
  return { mean, spreads: [rms(samples.map((x) => x - mean)), ...[1, 8, 64].map(change)] };
}

/** For random signals: fails with a line for each whose statistics are unlike scsynth's. */
export async function assertAlike(signals, seconds, tolerance) {
  const faults = (await renderBothWays(signals, { seconds })).flatMap((renders) => {
    const [theirs, ours] = [renders.theirs, renders.ours].map(statistics);
    const errors = ours.spreads.map((spread, i) => spread / theirs.spreads[i] - 1);
    errors.push((ours.mean - theirs.mean) / theirs.spreads[0] / 2);
    const isAlike = errors.every((error) => Math.abs(error) < tolerance);
    return isAlike ? [] : [`${renders.label}: ${errors.map((error) => error.toFixed(2))}`];
  });
  assert.ok(faults.length === 0, faults.join('\n'));
}
