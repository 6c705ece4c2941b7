// The JS target's SoundBox songs, against the core.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { pack } from '../../js/index.js';
import { NEEDS_CORPUS } from '../support/corpus.js';
import { playPacked } from '../support/packed.js';
import { assertPackedAlike } from '../support/packing.js';
import { anyScore } from '../support/scores.js';
import { examplePath, forAll } from '../support/songs.js';
import {
  anyEvenSong,
  assertPackedNear,
  casesOf,
  checkedScript,
  goesByRows,
  sizeOf,
} from './games.js';

const example = (name) => readFileSync(examplePath(`soundbox/${name}`));
const upTo = (max, min = 0) => fc.integer({ min, max });

// Without noise, and without the waves that leap: a leap may fall either side of a frame.
const smooth = fc.constantFrom(0, 3);
const VALUES = {
  ...{ osc1Waveform: smooth, osc1Semitone: upTo(140, 110), osc1Sweep: upTo(80) },
  ...{ osc2Waveform: smooth, osc2Volume: upTo(255), osc2Detune: upTo(30), osc2Sweep: upTo(80) },
  ...{ attack: upTo(20), sustain: upTo(20, 5), release: upTo(35), decay: upTo(60) },
  ...{ chord: upTo(255), chordSpeed: upTo(4) },
  ...{ lfoWaveform: upTo(3), lfoAmount: upTo(200), lfoSpeed: upTo(6), lfoOn: upTo(1) },
  ...{ filter: upTo(3), cutoff: upTo(255, 10), resonance: upTo(200) },
  ...{ distortion: upTo(30), drive: upTo(60, 10), panAmount: upTo(255), panSpeed: upTo(8) },
  ...{ echoAmount: upTo(120), echoTime: upTo(4) },
};
const anyPatch = fc.record(
  { engine: fc.constant('soundbox'), ...VALUES },
  { requiredKeys: ['engine'] },
);
const anyCommand = fc.oneof(
  ...Object.entries(VALUES).map(([name, value]) => fc.record({ [name]: value })),
);

test('any instrument sounds as it renders', () =>
  forAll(15, anyPatch, (patch) => assertPackedNear([{ instrument: patch, rowLen: 900 }], 40)));

test('so do chords and commands on even rows', async () => {
  const cell = fc.oneof(
    fc.record({ instrument: anyCommand }),
    fc.record({ note: upTo(150, 140), volume: fc.constantFrom(0.3, 0.8) }),
  );
  const scripts = [];
  await forAll(8, anyEvenSong(anyPatch, cell), fc.boolean(), async (song, smallest) => {
    scripts.push(await checkedScript([song], 40, { smallest }));
  });
  assert.ok(scripts.filter(goesByRows).length > 3);
});

test('and any score', () => {
  const { release, cutoff, echoAmount, echoTime, panAmount } = VALUES;
  const patch = { engine: 'soundbox', release: 30, echoAmount: 60, echoTime: 2 };
  const players = [[patch, { release, cutoff, echoAmount, echoTime, panAmount }]];
  return forAll(8, anyScore(players), (song) => assertPackedNear([song], 35));
});

test('the examples and noise have the same band levels', async () => {
  for (const name of ['coin.json', 'kick.json', 'pluck.json'])
    await assertPackedAlike(example(name));
  await assertPackedAlike(example('paper-boats.sbox'), { seconds: 2 });
  await assertPackedAlike({ engine: 'soundbox', osc1Volume: 0, noise: 200, sustain: 200 }, {}, 1);
});

test('a fast LFO does not pump the filter up without bound', async () => {
  const lfo = { lfoOn: 1, lfoAmount: 255, lfoSpeed: 16, lfoWaveform: 1 };
  const patch = { engine: 'soundbox', ...lfo, cutoff: 45, resonance: 254, sustain: 100 };
  const { channels } = await playPacked((await pack(patch, { target: 'js' })).code);
  assert.ok(channels[0].every(Number.isFinite));
});

test('a long song lets timers run while it is made', async () => {
  const { code, returns } = await pack(example('paper-boats.sbox'), { seconds: 5 });
  let ticks = 0;
  const timer = setInterval(() => ticks++);
  await playPacked(code).finally(() => clearInterval(timer));
  assert.equal(returns, 'promise');
  assert.ok(ticks > 2, `${ticks} ticks`);
});

test(
  "the corpus's features sound as they render, and its songs are small",
  NEEDS_CORPUS,
  async () => {
    for (const { file } of casesOf('soundbox', /^feature-(?!noise)/))
      await assertPackedNear([file], 40, { seconds: 2 });
    for (const { name, file, peerBytes } of casesOf('soundbox', /^(moth|c991|ghost-mode)$/))
      assert.ok(sizeOf((await pack(file)).code) <= 0.75 * peerBytes, name);
  },
);
