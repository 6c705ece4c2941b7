// Songs with all four engines behave like any other.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import { convert, info, load, render, stream, toLink } from '../../js/index.js';
import {
  assertRefused,
  assertSameSound,
  decibels,
  peak,
  readInBlocks,
  rms,
  snr,
} from '../support/audio.js';
import { renderNative } from '../support/native.js';
import { examplePath, exampleSong, pattern } from '../support/songs.js';

const soundOf = async (source, options) => (await render(source, options)).channels;

const [ROW_LEN, TRACKS] = exampleSong('four-lanterns');
const arranged = (order) => [
  ROW_LEN,
  TRACKS.map(([instrument, steps, ...rest]) => [
    instrument,
    order.map((step) => steps[step]),
    ...rest,
  ]),
];
const SONG = arranged([4, 5]);

for (const name of readdirSync(examplePath('songs'))) {
  test(`${name} is in normal form, has no warning and does not clip`, async () => {
    const text = readFileSync(examplePath(`songs/${name}`), 'utf8');
    const piece = await load(text);
    assert.deepEqual([await convert(piece, 'json'), piece.warnings], [text, []]);
    const level = Math.max(...(await soundOf(piece)).map(peak));
    assert.ok(level > 0.4 && level < 1, `${level}`);
  });
}

test('the song has all four engines, and is the sum of its tracks', async () => {
  const engines = (await info(SONG)).tracks.map(({ engine }) => engine);
  assert.deepEqual(new Set(engines), new Set(['sonant', 'opl2', 'jagex', 'synthdef']));
  const sum = [new Float32Array(132300), new Float32Array(132300)];
  for (const track of SONG[1]) {
    const alone = await soundOf([ROW_LEN, [track]], { seconds: 3 });
    assert.ok(peak(alone[0]) > 0.05);
    for (const channel of [0, 1]) sum[channel] = sum[channel].map((x, i) => x + alone[channel][i]);
  }
  assert.ok(snr(sum, await soundOf(SONG, { seconds: 3 })) > 100);
});

test('it streams as it renders', async () => {
  assertSameSound(await readInBlocks(SONG, [128, 1, 4999]), await soundOf(SONG));
});

test('it loops as if it were written out', async () => {
  assertSameSound(await soundOf(SONG, { loops: 2 }), await soundOf(arranged([4, 5, 4, 5])));
});

test('after a seek, each track sounds as loud as it did there', async () => {
  const frame = 300000;
  for (const [i, track] of SONG[1].entries()) {
    const [whole] = await soundOf([ROW_LEN, [track]], { seconds: 8 });
    const reader = await stream([ROW_LEN, [track]]);
    const block = new Float32Array(20000);
    reader.seek(frame);
    reader.read([block]);
    const change = decibels(rms(block) / rms(whole.subarray(frame, frame + block.length)));
    assert.ok(Math.abs(change) < 1, `track ${i + 1}: ${change} dB`);
  }
});

test('it is the same natively, under the sanitizers', async () => {
  assert.ok(snr(await soundOf(SONG, { seconds: 2 }), await renderNative(SONG, 2, {}, 88200)) > 100);
});

test('pl_synth is told which tracks it cannot play', () =>
  assertRefused(
    toLink(SONG, { plSynth: true }),
    'unsupported',
    /track 2 \(opl2 instrument, note-off, volume\), track 3 \(jagex/,
  ));

test('a fault that only the core can find names its track', () => {
  const damaged = { engine: 'synthdef', data: TRACKS[5][0].data.slice(0, 200) };
  return assertRefused(
    load([100, [SONG[1][0], [damaged, [1], [pattern([140])]]]]),
    'truncated',
    /^track 2\b.*cut short/,
  );
});

test('a lone Jagex instrument loops at its own end', async () => {
  const instrument = JSON.parse(readFileSync(examplePath('jagex/explosion.json')));
  const [once] = await soundOf({ instrument });
  const [twice] = await soundOf({ instrument }, { loops: 2 });
  assert.ok(once.length > 30000);
  assertSameSound([twice.subarray(0, once.length - 100)], [once.subarray(0, -100)]);
});
