// Data for the players before pl_synth sounds as it did there, wherever it is taken.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { convert, load, pack, render, toLink } from '../../js/index.js';
import * as small from '../../js/sonant.js';
import { assertRefused, peak, snr } from '../support/audio.js';
import { playPacked } from '../support/packed.js';
import { pattern, sonant } from '../support/songs.js';
import { modelOf } from './model.js';

const named = (values) => Object.fromEntries(SONANT_FIELDS.map((name, i) => [name, values[i]]));

const ROW_LEN = 1024;
const NOTES = pattern({ 0: 140, 5: 147, 30: 135 });
const ECHO = { env_master: 100, fx_delay_time: 8, fx_delay_amt: 200 };
const LFO = { env_master: 100, lfo_osc1_freq: 1, lfo_freq: 5, lfo_amt: 60 };
const VOICES = [ECHO, LFO, { ...LFO, osc1_xenv: 1, lfo_waveform: 3 }];

const legacySong = (voices, more) => ({
  rowLen: ROW_LEN,
  endPattern: 2,
  songData: voices.map((voice) => ({ ...named(sonant(voice)), p: [1], c: [{ n: NOTES }] })),
  ...more,
});

const channelsOf = async (source) => (await render(source)).channels;

test('it is twice as loud, and the LFO is added to the pitch', async () => {
  for (const voice of VOICES) {
    const added = sonant({ ...voice, lfo_osc1_freq: voice.lfo_osc1_freq ? -1 : 0 });
    const expected = modelOf([ROW_LEN, [[added, [1], [NOTES]]]]).map((side) =>
      side.map((x) => 2 * x),
    );
    const ratio = snr(expected, await channelsOf(legacySong([voice])));
    assert.ok(ratio > 50, `${ratio} dB`);
  }
});

test("Q1K3's forms are twice as loud, and multiply", async () => {
  const louder = sonant({ ...LFO, env_master: 200 });
  const tracks = JSON.stringify([[sonant(LFO), [1, 1], [NOTES]]]);
  for (const text of [
    `[${ROW_LEN}, 1, 3, ${tracks}]`,
    `audio_create_song(${ROW_LEN}, 1, 3, ${tracks})`,
  ]) {
    const { song } = await load(text);
    assert.deepEqual(song, [ROW_LEN, [[louder, [1], [NOTES]]], { version: 2, seconds: 3 }]);
  }
  const effect = { kind: 'instrument', instrument: louder, note: 135, rowLen: 5605, warnings: [] };
  assert.deepEqual(await load(`audio_create_sound(135, [${sonant(LFO)}])`), effect);
  assert.deepEqual(await load(`audio_create_sound(135, [${sonant(LFO)}], 90)`), {
    ...effect,
    rowLen: 90,
  });
});

test('a lone instrument with named values has the older row length', async () => {
  const instrument = { osc1_oct: 7, osc1_vol: 90, env_release: 900, env_master: 60 };
  const piece = await load({ instrument, note: 170 });
  assert.deepEqual([piece.note, piece.rowLen, piece.instrument[16]], [170, 5605, 120]);
  assert.deepEqual(await load(instrument), { ...piece, note: 147 });
});

test('songLen cuts the song, or lets its echo run on', async () => {
  const [whole] = await channelsOf(legacySong([ECHO]));
  const [cut] = await channelsOf(legacySong([ECHO], { songLen: 0.5 }));
  assert.deepEqual(cut, whole.slice(0, 22050));
  const [long] = await channelsOf(legacySong([ECHO], { songLen: 3 }));
  assert.equal(long.length, 3 * 44100);
  assert.ok(peak(long.subarray(whole.length)) > 1e-3);
});

test('each of a flat list of notes takes three rows', async () => {
  const notes = [140, 0, 142, ...Array(20).fill(0), 150, 0, 0];
  const { song } = await load({
    rowLen: 99,
    endPattern: 2,
    songData: [{ ...named(sonant()), notes }],
  });
  assert.deepEqual(song[1][0].slice(1), [
    [1, 0, 2],
    [pattern({ 0: 140, 6: 142 }), pattern({ 5: 150 })],
  ]);
});

const SOURCES = [
  legacySong(VOICES, { songLen: 0.5 }),
  legacySong(VOICES, { songLen: 3 }),
  legacySong([LFO]),
  named(sonant(LFO)),
];

test('it survives JSON, JavaScript and a link', async () => {
  for (const source of SOURCES) {
    const piece = await load(source);
    for (const text of [
      await convert(piece, 'json'),
      await convert(piece, 'js'),
      await toLink(piece),
    ])
      assert.deepEqual(await load(text), piece);
  }
});

test('a song with an added LFO says that it is of version 2, and no other negative value is taken', async () => {
  const { song } = await load(legacySong([LFO]));
  assert.deepEqual(song[2], { version: 2 });
  assert.equal((await load(legacySong([ECHO]))).song.length, 2);
  await assertRefused(load(sonant({ lfo_osc1_freq: -2 })), 'invalid', /lfo_osc1_freq is -2/);
  await assertRefused(load({ lfo_osc1_freq: { toString: 1 } }), 'invalid', /lfo_osc1_freq is an/);
  const lone = sonant({ ...LFO, lfo_osc1_freq: -1 });
  assert.deepEqual((await small.render(lone)).channels, await channelsOf(lone));
});

for (const target of ['js', 'wasm']) {
  test(`it survives the ${target} target, beside data of today`, async () => {
    for (const sources of [...SOURCES.map((source) => [source]), [...SOURCES, sonant(LFO)]]) {
      const { code, deflatedBytes } = await pack(sources, { target });
      assert.ok(deflatedBytes < 3500, `${deflatedBytes} bytes`);
      for (const [index, source] of sources.entries()) {
        const [expected, { channels }] = [await channelsOf(source), await playPacked(code, index)];
        assert.equal(channels[0].length, expected[0].length);
        assert.ok(snr(expected, channels) > 45, `${snr(expected, channels)} dB`);
      }
    }
  });
}

test('a song with a stated length is packed with its loops', async () => {
  for (const source of SOURCES.slice(0, 2)) {
    const { code, target } = await pack(source, { loops: 3 });
    const [expected, packed] = [await render(source, { loops: 3 }), await playPacked(code)];
    assert.equal(target, 'js');
    assert.equal(packed.channels[0].length, expected.channels[0].length);
    assert.ok(snr(expected.channels, packed.channels) > 45);
  }
});

test("pl_synth's link and struct take it, and say what will differ", async () => {
  for (const write of [
    (piece) => toLink(piece, { plSynth: true }),
    (piece) => convert(piece, 'h'),
  ]) {
    const piece = await load(legacySong([ECHO, LFO], { songLen: 3 }));
    const { song } = await load(await write(piece));
    const louder = [ECHO, LFO].map((voice) => sonant({ ...voice, env_master: 200 }));
    assert.deepEqual(song, [ROW_LEN, louder.map((instrument) => [instrument, [1], [NOTES]])]);
    assert.equal(piece.warnings.length, 2);
    assert.match(piece.warnings.join(), /track 2: pl_synth multiplies/);
    assert.match(piece.warnings.join(), /not 3 seconds/);
  }
});
