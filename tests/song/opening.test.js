// Opening a piece in slices, and what a piece at the limits is told.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { jobFor } from '../../js/api/render.js';
import { DO_TRACK_GAIN, GET_CHANNELS, GET_MEMO, GET_POSITION } from '../../js/core/abi.js';
import { Core } from '../../js/core/core.js';
import { runtime } from '../../js/core/full.js';
import { load, render, stream } from '../../js/index.js';
import { makeCue } from '../../js/player/cue.js';
import { ringingSong } from '../../scripts/large-pieces.js';
import { assertRefused, assertSameSound, peak } from '../support/audio.js';
import { runNative } from '../support/native.js';
import { examplePath, exampleSong, sonant } from '../support/songs.js';

const core = new Core(await WebAssembly.instantiate(await runtime.compile()));
const orderFor = async (source) =>
  (await makeCue({ runtime, jobFor }, source, { loop: true }, 48000)).order;
const firstBlock = (opened) => {
  while (opened.prepare());
  const count = opened.read(4096);
  return core.floats.slice(core.scratch / 4, core.scratch / 4 + count);
};

for (const name of [
  'songs/four-lanterns.json',
  'songs/lamplight-waltz.json',
  'retro/night-drive.retro',
  'opl2/chime.opl2',
  'jagex/explosion.json',
  'synthdef/pad.scsyndef',
]) {
  test(`${name}, opened in slices as in the worklet, sounds the same`, async () => {
    const piece = await load(readFileSync(examplePath(name)));
    const opened = core.openGradually((await orderFor(piece)).job);
    opened.seek(20000);
    const samples = firstBlock(opened);
    const reader = await stream(piece, { loops: Infinity, rate: 48000 });
    assert.deepEqual(
      [opened.get(GET_POSITION), opened.get(GET_CHANNELS)],
      [24096, reader.channels],
    );
    opened.close();
    const expected = [new Float32Array(4096)];
    reader.seek(20000);
    reader.read(expected);
    assert.ok(peak(samples) > 0.001);
    assertSameSound([samples], expected);
  });
}

test('a command that comes before a song is open still counts', async () => {
  const opened = core.openGradually((await orderFor([5000, [[sonant(), [1], [[147]]]]])).job);
  opened.send(DO_TRACK_GAIN, 0, 0);
  assert.equal(peak(firstBlock(opened)), 0);
  opened.close();
});

test('a log that is ready to play is safe whatever its bytes are', async () => {
  const { job } = await orderFor(readFileSync(examplePath('retro/night-drive.retro')));
  for (let i = 8; i < 100; i += 3) {
    const data = job.data
      .slice(0, 2000)
      .with(i, 255)
      .with(i + 1, 127);
    const { bytes, refusal } = runNative({ ...job, data, settings: [1, 3] }, { frames: 2000 });
    assert.ok(bytes ?? /must start with/.test(refusal));
  }
});

test('the limit on memory names the track that needs the most', async () => {
  const echoing = (rows) => [sonant({ fx_delay_time: 2 * rows, fx_delay_amt: 9 }), [1], [[147]]];
  const song = [2 ** 20, [echoing(30), echoing(1), echoing(36), echoing(40), echoing(2)]];
  await assertRefused(
    load(song),
    'limit',
    /512 MiB of engine memory; track 4 needs the most, 320 MiB$/,
  );
});

test('a track too long to be surveyed note by note has room for all its notes', async () => {
  const [, [[instrument]]] = exampleSong('first-light');
  const rows = Array.from({ length: 32 }, (_, row) => 120 + (row % 13));
  const opening = async (steps) =>
    (await render([300, [[instrument, Array(steps).fill(1), [rows]]]], { seconds: 2 })).channels;
  assertSameSound(await opening(4096), await opening(12));
});

test('past the budget for trials, a song still opens, with the longest tail and a warning', async () => {
  const piece = await load(ringingSong());
  assert.deepEqual(piece.warnings, [
    'its SynthDefs take too long to try, so some are assumed to ring for 20 seconds',
  ]);
  assert.deepEqual((await load(ringingSong(2))).warnings, []);
  const { frames } = await stream(piece);
  assert.equal(frames, 32 * 5513 + 2 * 20 * 44100 + 256);

  // The memos that the first opening left change nothing, and leave the worklet no trial to play.
  const job = await jobFor(piece, {});
  const [fresh, known] = [job, await runtime.ready(job)].map((one) => {
    const opened = core.open(one);
    const memos = [];
    while (opened.get(GET_MEMO, memos.length))
      memos.push(opened.get(GET_MEMO, memos.length), opened.get(GET_MEMO, memos.length + 1));
    opened.close();
    return memos;
  });
  assert.deepEqual(known, fresh);
  const { settings } = await runtime.ready(job);
  assert.ok(fresh.every((number) => settings.includes(number)));
});
