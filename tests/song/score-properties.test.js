// What holds of any song of version 2: in streams, seeks, loops, stems, files, links and native code.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { convert, load, render, stream, toLink } from '../../js/index.js';
import { eventsOf } from '../../js/song/marks.js';
import { Timeline } from '../../js/song/timeline.js';
import { assertSameSound, peak, readInBlocks, snr } from '../support/audio.js';
import { renderNative } from '../support/native.js';
import { anyScore, PLAYERS } from '../support/scores.js';
import { forAll } from '../support/songs.js';

const soundOf = async (source, options) => (await render(source, options)).channels;
const RUNS = Number(process.env.KILOTONE_RUNS ?? 25);

const worstError = (actual, expected) =>
  Math.max(
    ...expected.map((samples, channel) => peak(samples.map((x, i) => x - actual[channel][i]))),
  );

test('it streams as it renders', () =>
  forAll(RUNS, anyScore(), async (song) => {
    assertSameSound(await readInBlocks(song, [128, 1, 4999]), await soundOf(song));
  }));

test('a seek lands on the same sound, in any pass', () =>
  forAll(3 * RUNS, anyScore(), fc.nat(99), async (song, percent) => {
    const whole = await soundOf(song, { loops: 4 });
    const reader = await stream(song, { loops: 4 });
    reader.read([new Float32Array(3000)]);
    const frame = Math.floor((reader.frames * percent) / 100);
    reader.seek(frame);
    const after = whole.map(() => new Float32Array(Math.min(20000, reader.frames - frame)));
    reader.read(after);
    reader.close();
    const error = worstError(
      after,
      whole.map((samples) => samples.subarray(frame, frame + 20000)),
    );
    // An OPL2 channel keeps a trace of the notes that have died away on it.
    assert.ok(error < 5e-3, `${error}`);
  }));

test('it loops as if it were written out', () =>
  forAll(
    RUNS,
    anyScore(),
    async ([rowLen, [track], { loop, tempo, stepRows = [], swing, ...extras }]) => {
      const [instrument, sequence, ...rest] = track;
      const rows = sequence.map((_, step) => stepRows[step] ?? 8);
      const times = (n) => [
        Math.ceil(rowLen),
        [[instrument, Array(n).fill(sequence).flat(), ...rest]],
        { ...extras, stepRows: Array(n).fill(rows).flat() },
      ];
      assertSameSound(await soundOf(times(1), { loops: 3 }), await soundOf(times(3)));
    },
  ));

test('its stems add up to it', () =>
  forAll(RUNS >> 1, anyScore(), async (song) => {
    const { channels, stems } = await render(song, { stems: true, rate: 48000 });
    assert.equal(stems.length, song[1].length);
    const sum = channels.map((samples, channel) =>
      samples.map((_, i) => stems.reduce((total, stem) => total + stem.channels[channel][i], 0)),
    );
    assert.ok(worstError(sum, channels) < 1e-5);
  }));

test('the core and the timeline agree on when it ends', () =>
  forAll(RUNS, anyScore([[[8], {}]]), async (given) => {
    const { song } = await load(given);
    const timeline = new Timeline(song);
    const { frames } = await stream(song);
    assert.equal(frames, timeline.frameAt(timeline.rows));
    for (const { row, frame } of eventsOf(song[1][0], timeline)) {
      assert.ok(frame <= frames);
      assert.ok(Math.abs(timeline.rowAt(frame) - row) < 0.01);
    }
  }));

test('its normal form comes back whole from JSON, JavaScript and a link', () =>
  forAll(RUNS, anyScore(), async (given) => {
    const piece = await load(given);
    for (const form of [
      await convert(piece, 'json'),
      await convert(piece, 'js'),
      await toLink(piece),
    ])
      assert.equal(JSON.stringify((await load(form)).song), JSON.stringify(piece.song));
  }));

test('native code, under the sanitizers, gives the same sound', () =>
  forAll(RUNS >> 1, anyScore(PLAYERS), async (song) => {
    const channels = await renderNative(song, 2, { loops: 2 });
    assert.ok(snr(await soundOf(song, { loops: 2 }), channels) > 100);
  }));
