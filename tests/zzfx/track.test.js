// A ZzFX effect as the instrument of a track.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, render, stream, toLink } from '../../js/index.js';
import { assertRefused, assertSameSound, peak, readInBlocks, snr } from '../support/audio.js';
import { renderNative } from '../support/native.js';
import { effectModel, listOf } from './model.js';

const ROW = 1001;
const PLUCK = { engine: 'zzfx', frequency: 331.37, sustain: 0.05, shape: 1, slide: 1, delay: 0.01 };
const songOf = (instrument, rows, extras = {}) => [ROW, [[instrument, [1], [rows], extras]]];
const channelsOf = async (source, options) => (await render(source, options)).channels;

/** The sum of notes, each [row, instrument, note, volume]. */
function sumOf(length, notes) {
  const sum = new Float64Array(length);
  for (const [row, instrument, note, volume = 1] of notes) {
    const frequency = instrument.frequency * 2 ** ((note - 147) / 12);
    effectModel(listOf({ ...instrument, frequency })).forEach((sample, i) => {
      sum[row * ROW + i] += volume * sample;
    });
  }
  return sum;
}

async function assertPlays(song, notes, levels = [1, 1]) {
  const channels = await channelsOf(song);
  const sum = sumOf(channels[0].length, notes);
  const ratio = snr(
    levels.map((level) => sum.map((sample) => level * sample)),
    channels,
  );
  assert.ok(ratio > 70, `${ratio} dB`);
}

test("notes overlap, each on its frame, at its volume and the track's", async () => {
  const rows = [147, 0, [150, { note: 135, volume: 0.5 }], 147];
  const notes = [
    [0, PLUCK, 147],
    [2, PLUCK, 150],
    [2, PLUCK, 135, 0.5],
    [3, PLUCK, 147],
  ];
  await assertPlays(songOf(PLUCK, rows), notes);
  await assertPlays(songOf(PLUCK, rows, { volume: 0.5, pan: 0.5 }), notes, [0.25, 0.5]);
});

test('a command changes the notes after it, and may make them longer', async () => {
  const change = { release: 0.75, shape: 0 };
  const song = songOf(PLUCK, [147, { note: 147, instrument: change }, 149]);
  const changed = { ...PLUCK, ...change };
  await assertPlays(song, [
    [0, PLUCK, 147],
    [1, changed, 147],
    [2, changed, 149],
  ]);
  await assertRefused(load(songOf(PLUCK, [{ instrument: { root: 1 } }])), 'invalid', /"root"/);
});

test('it plays in a kit', async () => {
  const drum = { ...PLUCK, frequency: 90.1, shape: 0 };
  const kit = {
    engine: 'kit',
    notes: { 111: drum, 113: { instrument: PLUCK, note: 159, volume: 0.5 } },
  };
  await assertPlays(songOf(kit, [111, 113, 111]), [
    [0, drum, 147],
    [1, PLUCK, 159, 0.5],
    [2, drum, 147],
  ]);
});

test('a note-off fades its column out, and a lone volume ramps its note', async () => {
  const held = { ...PLUCK, sustain: 0.5 };
  const [whole] = await channelsOf(songOf(held, [147]));
  const [faded] = await channelsOf(songOf(held, [147, 0, -1]));
  const fade = (i) => Math.min(Math.max(1 - (i - 2 * ROW) / 1024, 0), 1);
  assert.ok(snr([whole.map((sample, i) => sample * fade(i))], [faded]) > 100);
  const [ramped] = await channelsOf(songOf(held, [147, { volume: 0.2, over: 3 }]));
  const ramp = (i) => 1 - 0.8 * Math.min(Math.max((i - ROW) / (3 * ROW), 0), 1);
  assert.ok(snr([whole.map((sample, i) => sample * ramp(i))], [ramped]) > 100);
});

test('the tuning moves every note', async () => {
  const tuned = await channelsOf([...songOf({ ...PLUCK, slide: 0 }, [147]), { tuning: 868.1638 }]);
  assert.ok(snr(await channelsOf(songOf({ ...PLUCK, slide: 0 }, [159])), tuned) > 50);
});

test('long notes that overlap sound alike after a seek, in any reads, and natively', async () => {
  const rows = Array.from({ length: 32 }, (_, row) => [
    130 + (row % 5),
    row % 7 ? 0 : -1,
    row % 3 ? 0 : 150,
  ]);
  rows[9] = { note: 140, instrument: { shape: 2 } };
  for (const values of [{ sustain: 0.4 }, { sustain: 7 }, { sustain: 7, zzfxm: true }]) {
    const song = [1500, [[{ ...PLUCK, ...values, noise: 0.2 }, [1, 1], [rows]]], { seconds: 3 }];
    const whole = await channelsOf(song);
    assertSameSound(await readInBlocks(song, [1, 128, 5000]), whole);
    assertSameSound(await renderNative(song, 2), whole);
    const reader = await stream(song);
    for (const frame of [90000, 700, 52000, 53000]) {
      const blocks = [new Float32Array(2000), new Float32Array(2000)];
      reader.seek(frame);
      reader.read(blocks);
      assert.ok(peak(blocks[0]) > 0.01);
      assertSameSound(
        blocks,
        whole.map((samples) => samples.subarray(frame, frame + 2000)),
      );
    }
    reader.close();
  }
});

test('64 tracks of minute-long notes fit the memory', async () => {
  const rows = Array.from({ length: 8 }, (_, row) => 130 + row);
  const track = [{ ...PLUCK, sustain: 59.8 }, [1], [rows]];
  const channels = await channelsOf([ROW, Array(64).fill(track)], { seconds: 0.2 });
  assert.ok(peak(channels[0]) > 1);
});

test('a song with ZzFX is of version 2, and comes back from its link', async () => {
  const { song } = await load(songOf({ ...PLUCK, zzfxm: true, root: 140 }, [147]));
  assert.equal(song[2].version, 2);
  assert.deepEqual((await load(await toLink(song))).song, song);
});
