import assert from 'node:assert/strict';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { jobFor } from '../../js/api/render.js';
import { DRUMS } from '../../js/engines/opl2/voice.js';
import { convert, load, render, stream, toLink } from '../../js/index.js';
import { NOTE_OFF } from '../../js/song/score.js';
import {
  amplitudeAt,
  assertRefused,
  assertSameSound,
  cents,
  noteHertz,
  peak,
  pitchOf,
  snr,
} from '../support/audio.js';
import { renderNative } from '../support/native.js';

const RATE = 44100;
const ROW = 5003;
const sine = (carrier) => ({
  engine: 'opl2',
  operators: [{ attack: 15 }, { attack: 0, sustain: 15, release: 3, ...carrier }],
});
const song = (instrument, notes) => [ROW, [[instrument, [1], [notes]]]];
const left = async (source, options) => (await render(source, options)).channels[0];
const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../examples/opl2/${name}.json`, import.meta.url), 'utf8'));

test('notes are within 3 cents, and come down by octaves above the range', async () => {
  for (let note = 97; note <= 200; note++) {
    // The steps of a slow wave would add zero crossings, so they are smoothed away.
    let smooth = 0;
    const samples = (await left(sine(), { note, hold: 0.6 }))
      .map((x) => {
        smooth += (x - smooth) / 200;
        return smooth;
      })
      .subarray(4000, 26000);
    const error = cents(pitchOf(samples, RATE), noteHertz(note > 190 ? note - 12 : note));
    assert.ok(Math.abs(error) < 3, `note ${note} is ${error} cents out`);
  }
});

test('a note starts on its frame, and silence is exactly 0', async () => {
  const rows = [0, 3, 7, 10, 14, 17, 20, 23, 26, 29];
  const notes = Array.from({ length: 32 }, (_, row) => (rows.includes(row) ? 170 : NOTE_OFF));
  const samples = await left(song(sine(), notes));
  for (const start of rows.slice(1).map((row) => row * ROW)) {
    assert.equal(peak(samples.subarray(start - 5000, start - 100)), 0);
    const onset = samples.subarray(start - 100).findIndex((x) => Math.abs(x) > 0.05) - 100;
    assert.ok(onset >= 0 && onset <= 2, `${onset} frames late`);
  }
});

test('voices and drums are about as loud as a Sonant note, and end in silence', async () => {
  const defaults = [undefined, ...DRUMS].map((drum) => ({ engine: 'opl2', drum }));
  for (const instrument of [...defaults, ...['bass', 'electric-piano', 'snare'].map(example)]) {
    const samples = await left(instrument);
    assert.ok(peak(samples) > 0.3 && peak(samples) < 0.7, `${instrument.drum}: ${peak(samples)}`);
    assert.ok(peak(samples.subarray(-50)) < 0.001);
    assert.ok(samples.length < 2.5 * RATE);
  }
});

test('the drums that have a tone are in tune', async () => {
  for (const drum of ['bass', 'tom', 'snare']) {
    const held = { attack: 0, sustain: 15 };
    const operators = [drum === 'bass' ? { attack: 15 } : held, held];
    const samples = (await left({ engine: 'opl2', drum, operators })).subarray(0, 20000);
    assert.ok(amplitudeAt(samples, RATE, noteHertz(147)) > 0.2, drum);
  }
});

test('a release rings out beside the next note, and an endless one fades', async () => {
  const samples = await left(song(sine({ release: 15 }), [150, 157, NOTE_OFF]));
  for (const note of [150, 157]) {
    assert.ok(amplitudeAt(samples.subarray(3 * ROW, 4 * ROW), RATE, noteHertz(note)) > 0.35);
  }
  assert.equal(samples.length, 32 * ROW + 10 * RATE);
  assert.ok(peak(samples.subarray(-100)) < 0.01);
});

test('a seek restores held and ringing notes', async () => {
  const notes = [140, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 143, 147, NOTE_OFF, 0, 152, 150, 0, 0, 135];
  for (const instrument of [example('electric-piano'), example('bass'), example('snare')]) {
    const piece = song(instrument, notes);
    const whole = await left(piece, { loops: 14 });
    const reader = await stream(piece, { loops: 14 });
    for (const row of [11, 14.5, 32 * 12 + 17, 32 + 30]) {
      const [start, block] = [Math.floor(row * ROW), new Float32Array(3 * ROW)];
      reader.seek(start);
      reader.read([block]);
      assert.ok(snr([whole.subarray(start, start + block.length)], [block]) > 50, `row ${row}`);
    }
  }
});

test('a live note sounds until it is released', async () => {
  const reader = await stream(sine(), { hold: Infinity });
  const block = new Float32Array(RATE);
  reader.seek(100 * RATE);
  reader.read([block]);
  assert.ok(peak(block.subarray(-500)) > 0.3);
  reader.release();
  assert.ok(reader.read([block]) < 3000);
});

test('the native build gives the same bits', async () => {
  for (const instrument of [example('bass'), { engine: 'opl2', drum: 'hihat' }]) {
    const piece = [700, [[instrument, [1], [[1, 255, 120, NOTE_OFF, 0, 0, 147]]]]];
    assertSameSound(await renderNative(piece, 2), (await render(piece)).channels);
  }
});

test('a transposition, a detune and a fixed note move the pitch', async () => {
  for (const [more, note] of [
    [{ transpose: -12 }, 148],
    [{ transpose: 3, detune: -40 }, 162.6],
    [{ fixedNote: 150, transpose: 2 }, 152],
  ]) {
    const samples = await left({ ...sine(), ...more }, { note: 160 });
    const error = cents(pitchOf(samples.subarray(2000, 20000), RATE), noteHertz(note));
    assert.ok(Math.abs(error) < 3, `${note} is ${error} cents out`);
  }
});

const LOW = { operators: sine({ release: 8 }).operators, transpose: -12 };
const PAIR = { ...sine(), second: LOW };

test('two voices sound as two tracks do, natively and after a seek too', async () => {
  const cells = (name) => [160, 0, { note: 164, instrument: { [name]: 50 } }, NOTE_OFF];
  const plain = [160, 0, 164, NOTE_OFF];
  for (const [name, first, second] of [
    ['carrier.amp', cells('carrier.amp'), plain],
    ['second.carrier.amp', plain, cells('carrier.amp')],
  ]) {
    const piece = song(PAIR, cells(name));
    const tracks = [song(sine(), first), song({ engine: 'opl2', ...LOW }, second)];
    const { channels } = await render(piece);
    assert.ok(snr((await render([ROW, tracks.flatMap((one) => one[1])])).channels, channels) > 100);
    assertSameSound(await renderNative(piece, 2), channels);
    const [reader, block] = [await stream(piece), new Float32Array(ROW)];
    reader.seek(4 * ROW);
    reader.read([block]);
    assert.ok(snr([channels[0].subarray(4 * ROW, 5 * ROW)], [block]) > 50);
  }
});

test('a live note of two voices sounds until it is released', async () => {
  const reader = await stream(PAIR, { hold: Infinity });
  const block = new Float32Array(2 * RATE);
  reader.seek(100 * RATE);
  reader.read([block]);
  assert.ok(peak(block.subarray(-500)) > 0.5);
  reader.release();
  assert.ok(reader.read([block]) < block.length);
});

test('only an instrument that uses the fields of version 2 needs that version', async () => {
  const idle = { ...sine(), transpose: 0, detune: 0, fixedNote: 0, second: null };
  const imageVersion = async (source) => (await jobFor(source, {})).data[0];
  const formsOf = async (source) => [
    await convert(source, 'json'),
    await convert(source, 'h'),
    await toLink(source),
  ];
  for (const wrap of [(one) => one, (one) => song(one, [150])]) {
    assert.deepEqual(await formsOf(wrap(idle)), await formsOf(wrap(sine())));
    assert.equal(await imageVersion(wrap(idle)), 1);
    for (const more of [{ transpose: -1 }, { detune: 1 }, { fixedNote: 1 }, { second: LOW }]) {
      const piece = await load(wrap({ ...sine(), ...more }));
      assert.equal(await imageVersion(piece), 2);
      assert.equal(piece.song?.[2].version ?? 2, 2);
      assert.deepEqual(await load(await toLink(piece)), piece);
    }
  }
});

test('wrong values are refused by name', async () => {
  await assertRefused(load(sine({ amp: 64 })), 'invalid', /operator 1: amp is 64.*0 to 63/);
  await assertRefused(load(sine({ level: 1 })), 'invalid', /no field "level"/);
  await assertRefused(load({ engine: 'opl2', drum: 'gong' }), 'invalid', /one of bass, snare/);
  const { warnings } = await load({ engine: 'opl2', operators: [{ fmod: 1 }, { fmod: 2 }] });
  assert.match(warnings[0], /one depth for fmod/);
});

test('a lone note has the very samples that the first release gave', async () => {
  const digest = async (options) =>
    createHash('sha256')
      .update(await left(example('bass'), options))
      .digest('hex')
      .slice(0, 16);
  assert.equal(await digest({}), 'd69aebe5876cdb3b');
  assert.equal(await digest({ hold: 3 }), '4fba613aa0c4cb01');
  assert.equal(await digest({ note: 140, hold: 0.1 }), 'cf131fc289c08ba8');
});
