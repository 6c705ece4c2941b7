import assert from 'node:assert/strict';
import { test } from 'node:test';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { load, render } from '../../js/index.js';
import {
  assertRefused,
  assertSameSound,
  cents,
  noteHertz,
  peak,
  pitchOf,
  rms,
  snr,
} from '../support/audio.js';
import { renderNative } from '../support/native.js';
import { anySong, BUSY_SONG, forAll, pattern, sonant } from '../support/songs.js';
import { modelOf } from './model.js';

async function assertFaithful(song, least = 55) {
  const ratio = snr(modelOf(song), (await render(song)).channels);
  assert.ok(ratio > least, `${ratio} dB`);
}

const songOf = (values, notes = { 0: 140, 5: 147 }, rowLen = 1000) => [
  rowLen,
  [[sonant(values), [1], [pattern(notes)]]],
];

test('random songs match the definition', () =>
  forAll(25, anySong, (song) => assertFaithful(song, 50)));

// With this detune, note 128 has an edge exactly on every 250th frame.
test('edges that fall on a frame', () =>
  assertFaithful(songOf({ osc1_waveform: 2, osc1_detune: 30 }, { 0: 128, 9: 116 })));

for (const lfo_waveform of [0, 1, 2, 3]) {
  const lfo = { lfo_waveform, lfo_freq: 9, lfo_amt: 200, lfo_fx_freq: 1, lfo_osc1_freq: 1 };
  test(`LFO waveform ${lfo_waveform}`, () =>
    assertFaithful(songOf({ ...lfo, fx_filter: 1, fx_freq: 6000, fx_resonance: 99 })));
}

test('a long saw keeps its edges in place', () =>
  assertFaithful(songOf({ osc1_waveform: 2, env_sustain: 300000 }, { 0: 151 }), 60));

for (const [name, values, rowLen] of [
  ['no delay', { fx_delay_time: 0, fx_delay_amt: 150, fx_pan_amt: 200, fx_pan_freq: 6 }],
  ['a delay of one frame', { fx_delay_time: 1, fx_delay_amt: 150, fx_pan_amt: 200 }, 3],
  ['a delay shorter than a block', { fx_delay_time: 1, fx_delay_amt: 200, fx_pan_amt: 200 }, 701],
  ['a delay of exactly a block', { fx_delay_time: 2, fx_delay_amt: 200, fx_pan_amt: 200 }, 512],
  ['no attack and no release', { env_attack: 0, env_release: 0 }],
  ['a note of three frames', { env_attack: 1, env_sustain: 1, env_release: 1 }],
  ['values past their sliders', { osc1_detune: 140, osc1_det: -5, env_master: 256, osc1_vol: 400 }],
  ['an LFO between two speeds', { lfo_osc1_freq: 1, lfo_freq: 5.5, lfo_amt: 100 }],
]) {
  test(name, () => assertFaithful(songOf(values, undefined, rowLen)));
}

test('more different notes than the cache holds', () => {
  const notes = Array.from({ length: 32 }, (_, row) => (row % 2 ? 0 : 120 + row));
  return assertFaithful(songOf({ env_release: 250000 }, notes, 9000));
});

test('a lone instrument is one note, in tune and on time', async () => {
  const { channels, rate } = await render(sonant({ fx_delay_time: 4, fx_delay_amt: 128 }), {
    note: 152,
  });
  assert.equal(channels[0].length, 7050 + 4 * 11026);
  assert.ok(Math.abs(cents(pitchOf(channels[0].subarray(100, 7000), rate), noteHertz(152))) < 0.1);
});

test('a note starts on its frame', async () => {
  const { channels } = await render(songOf({ env_attack: 0, osc1_waveform: 1 }, { 7: 140 }, 1001));
  assert.equal(
    channels[0].findIndex((x) => Math.abs(x) > 1e-9),
    7007,
  );
});

test('noise is white, of the right level, and not shared with the three notes before', async () => {
  const values = {
    osc1_vol: 0,
    noise_fader: 255,
    env_attack: 0,
    env_sustain: 20000,
    env_release: 0,
  };
  const [left] = (await render(songOf(values, Array(32).fill(147), 20000))).channels;
  const notes = Array.from({ length: 9 }, (_, i) => left.subarray(i * 20000, (i + 1) * 20000));
  const correlation = (a, b) =>
    a.reduce((sum, x, i) => sum + x * (b[i] ?? 0), 0) / a.length / rms(a) / rms(b);
  assert.ok(Math.abs(rms(left.subarray(0, 80000)) / ((0.00238 * 100) / Math.sqrt(3)) - 1) < 0.01);
  notes.forEach((note, i) => {
    assert.ok(Math.abs(correlation(note, note.subarray(1))) < 0.04);
    for (const before of notes.slice(Math.max(i - 3, 0), i))
      assert.ok(Math.abs(correlation(note, before)) < 0.04);
  });
});

test('any one value at its largest gives finite sound', async () => {
  const busy = { fx_filter: 2, fx_pan_amt: 200, lfo_amt: 200, lfo_osc1_freq: 1, lfo_fx_freq: 1 };
  for (const name of SONANT_FIELDS.filter((name) => !/waveform|filter|delay_amt/.test(name))) {
    const { channels } = await render(songOf({ ...busy, [name]: 1e6 }), { seconds: 0.2 });
    assert.ok(
      channels.every((samples) => samples.every(Number.isFinite)),
      name,
    );
  }
});

test('a filter that runs away gives finite sound', async () => {
  const { channels } = await render(songOf({ fx_filter: 1, fx_freq: 22050, fx_resonance: 2000 }));
  assert.ok(channels.every((samples) => samples.every(Number.isFinite)));
  assert.ok(peak(channels[0]) > 0.1 && peak(channels[0]) <= 64);
});

test('an echo that never fades is cut off, with a warning', async () => {
  const piece = await load(songOf({ fx_delay_time: 1, fx_delay_amt: 255 }));
  assert.match(piece.warnings[0], /track 1.*255/);
  assert.equal((await render(piece)).channels[0].length, 32000 + 7050 + 500 * 587);
});

test('a song that needs too much memory is refused', () =>
  assertRefused(
    load(songOf({ fx_delay_time: 255, fx_delay_amt: 9 }, undefined, 1e7)),
    'limit',
    /512 MiB of engine memory; track 1 needs the most, at least 5\d\d MiB/,
  ));

test('native code gives the same samples, under the sanitizers', async () => {
  for (const options of [{}, { rate: 48000, loops: 2 }]) {
    assertSameSound(
      await renderNative(BUSY_SONG, 2, options),
      (await render(BUSY_SONG, options)).channels,
    );
  }
  await forAll(8, anySong, async (song) =>
    assertSameSound(await renderNative(song, 2), (await render(song)).channels),
  );
});
