// The OPL2 against the DOSBox emulator in npm's @malvineous/opl, on the corpus's real tunes.
//
//   MALVINEOUS_OPL=path/to/node_modules/@malvineous/opl make bench ONLY=opl2
//
// Both make the whole tune, mono at 49,716 Hz, and copy it out of their WASM memory a block at a
// time. kilotone's time includes opening the file; the peer's chip is set up and its writes
// are parsed beforehand. DOSBox only approximates the chip, so the sounds are compared by level.
//
// Tunes in rhythm mode are left out. There this DOSBox does not clear the counter of
// its noise, and so steps the generator some 500 times for each sample.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, resolve } from 'node:path';
import { convert, load, render, stream } from '../../js/index.js';
import { levelGap } from '../likeness.js';
import {
  bestTimes,
  corpusFiles,
  geometricMean,
  heading,
  needPath,
  row,
  target,
} from '../measuring.js';

const RATE = 49716;
const BLOCK_FRAMES = 4096;
const PEER_FRAMES = { least: 2, most: 512 };
// Short tunes are played several times in one timing.
const LEAST_SECONDS = 20;
const PASSES = 3;
const DRUMS = { register: 0xbd, rhythmMode: 0x20 };

const peerPath = needPath('MALVINEOUS_OPL', 'the folder of the package @malvineous/opl');
// Its loader would try to fetch a path.
Reflect.deleteProperty(globalThis, 'fetch');
const Peer = createRequire(import.meta.url)(resolve(peerPath));
// Each of its chips listens to the process.
process.setMaxListeners(0);

/**
 * The writes of a VGM file that kilotone wrote: frame, register, value, frame...
 * @param {Uint8Array} vgm
 */
function writesOf(vgm) {
  const writes = [];
  for (let at = 0x80, tick = 0; vgm[at] !== 0x66; ) {
    const [command, low, high] = vgm.subarray(at, at + 3);
    if (command === 0x5a) writes.push(Math.floor((tick * RATE) / 44100), low, high);
    else if (command === 0x61) tick += low + 256 * high;
    else tick += command === 0x62 ? 735 : command - 0x6f;
    at += command < 0x62 ? 3 : 1;
  }
  return Int32Array.from(writes);
}

/** @type {(chip: any, writes: Int32Array, frames: number, kept?: Int16Array) => void} */
function playOnPeer(chip, writes, frames, kept) {
  const block = new Int16Array(PEER_FRAMES.most);
  const { buffer, byteOffset } = chip.getBuffer();
  const made = new Int16Array(buffer, byteOffset, block.length);
  for (let at = 0, now = 0; at <= writes.length; at += 3) {
    const due = at < writes.length ? writes[at] : frames;
    while (due - now >= PEER_FRAMES.least) {
      const count = Math.min(due - now, PEER_FRAMES.most);
      chip.generate(count);
      block.set(made);
      kept?.set(made.subarray(0, count), now);
      now += count;
    }
    if (at < writes.length) chip.write(writes[at + 1], writes[at + 2]);
  }
}

/** Returns the number of frames. @param {import('../../js/index.js').Piece} piece */
async function play(piece) {
  const reader = await stream(piece);
  const block = [new Float32Array(BLOCK_FRAMES)];
  while (reader.read(block));
  reader.close();
  return reader.frames;
}

heading('OPL2: times real time');
row('tune', 'seconds', 'kilotone', 'DOSBox', 'ratio', 'level gap dB');
const ratios = [];
const gaps = [];
for (const path of [...corpusFiles('opl2/real', /./), ...corpusFiles('opl2/logged', /./)]) {
  const piece = await load(readFileSync(path), { name: path });
  const writes = writesOf(/** @type {Uint8Array} */ (await convert(piece, 'vgm')));
  const frames = await play(piece);
  const hasDrums = writes.some(
    (register, at) =>
      at % 3 === 1 && register === DRUMS.register && writes[at + 1] & DRUMS.rhythmMode,
  );
  if (hasDrums) {
    row(basename(path), (frames / RATE).toFixed(1), 'rhythm mode');
    continue;
  }
  const kept = new Int16Array(frames + PEER_FRAMES.most);
  playOnPeer((await Peer.create(RATE, 1)).opl, writes, frames, kept);
  // The package doubles the chip's output.
  const heard = Float32Array.from(kept, (sample) => sample / 2 ** 16);
  const gap = levelGap(heard, (await render(piece)).channels[0]);
  gaps.push(gap);
  const plays = Math.ceil((LEAST_SECONDS * RATE) / frames);
  const chips = await Promise.all(
    Array.from({ length: plays * PASSES }, () => Peer.create(RATE, 1)),
  );
  const times = await bestTimes(
    [
      async () => {
        for (let i = 0; i < plays; i++) await play(piece);
      },
      () => {
        for (let i = 0; i < plays; i++) playOnPeer(chips.pop().opl, writes, frames);
      },
    ],
    PASSES,
  );
  const [ours, theirs] = times.map((ms) => (1000 * plays * frames) / RATE / ms);
  ratios.push(ours / theirs);
  const figures = [ours.toFixed(0), theirs.toFixed(0), (ours / theirs).toFixed(2)];
  row(basename(path), (frames / RATE).toFixed(1), ...figures, gap.toFixed(2));
}
console.log(`\nGeometric mean: ${geometricMean(ratios).toFixed(2)} times DOSBox`);
const least = Math.min(...ratios);
target(`Slowest: ${least.toFixed(2)} times DOSBox`, '2.7, and the goal is 4', least >= 2.7);
const widest = Math.max(...gaps);
target(`Widest gap in level: ${widest.toFixed(2)} dB`, '1.5 dB', widest < 1.5);
