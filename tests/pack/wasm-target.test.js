import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { pack, render, synthdefInstrument } from '../../js/index.js';
import { assertSameSound, decibels, peak, rms, snr } from '../support/audio.js';
import { ar, defFile, mul, play } from '../support/defs.js';
import { playPacked } from '../support/packed.js';
import { PIECES } from '../support/pieces.js';
import { anySong, BUSY_SONG, examplePath, pattern, sonant } from '../support/songs.js';

const packWasm = (sources, options) => pack(sources, { ...options, target: 'wasm' });

// The core is never this small, and the Sonant-only player is on short songs.
const SMALL_BYTES = 3000;

async function assertSmallAndTrue(source, options) {
  const packed = await packWasm(source, options);
  assert.ok(packed.deflatedBytes < SMALL_BYTES, `${packed.deflatedBytes} bytes`);
  const { channels } = await playPacked(packed.code);
  const ratio = snr((await render(source, options)).channels, channels);
  assert.ok(ratio >= 45, `${ratio} dB`);
}

const TUNE = pattern({ 0: 147, 3: 150, 4: 147, 9: 135, 20: 147 });
const songOf = (values, extras, rowLen = 1500) => [
  rowLen,
  [[sonant(values), [1, 0, 1], [TUNE], ...(extras ? [extras] : [])]],
];

test('the Sonant-only player sounds as the core does', () =>
  fc.assert(
    fc.asyncProperty(anySong, (song) => assertSmallAndTrue(song)),
    { seed: 9, numRuns: 25 },
  ));

for (const [name, source] of Object.entries({
  'a lone note': PIECES.instrument,
  'an echo with no delay': songOf({ fx_delay_amt: 100, fx_pan_amt: 200, fx_pan_freq: 6 }),
  'an echo shorter than a block': songOf({ fx_delay_time: 1, fx_delay_amt: 200 }, undefined, 10),
  'values with fractions': songOf({ osc1_det: -0.5, lfo_osc1_freq: 1, lfo_freq: 4.5, lfo_amt: 20 }),
  'volume and pan': songOf({}, { volume: 0.5, pan: -0.4 }),
  'note-offs': [
    1500,
    [
      [
        sonant({ env_sustain: 20000 }),
        [1],
        [pattern({ 0: 147, 1: 150, 3: -1, 4: 140, 5: -1, 9: 147 })],
      ],
    ],
  ],
})) {
  test(`the Sonant-only player plays ${name}`, () => assertSmallAndTrue(source));
}

test('its noise is as loud as that of the core, and differs from note to note', async () => {
  const noise = sonant({ osc1_vol: 0, noise_fader: 200 });
  const song = [8000, [[noise, [1], [pattern([147, 147, 147, 147])]]]];
  const [left] = (await playPacked((await packWasm(song)).code)).channels;
  assert.ok(Math.abs(decibels(rms(left) / rms((await render(song)).channels[0]))) < 0.2);
  assert.equal(new Set([0, 1, 2, 3].map((row) => left[row * 8000 + 1000])).size, 4);
});

test('it holds back a filter that runs away', async () => {
  const song = songOf({ fx_filter: 2, fx_freq: 22000, fx_resonance: 255 });
  const { channels } = await playPacked((await packWasm(song)).code);
  assert.ok(channels.every((samples) => peak(samples) < 1000));
});

for (const [name, source] of Object.entries({
  'the highest note': [1500, [[sonant({ osc1_oct: 0 }), [1], [pattern({ 0: 255 })]]]],
  'an echo of two frames': songOf({ fx_delay_time: 1, fx_delay_amt: 200 }, undefined, 4),
  ...Object.fromEntries(
    Object.entries(PIECES).filter(([name]) => !/^(song|instrument)$/.test(name)),
  ),
})) {
  test(`the trimmed core gives the samples of a render: ${name}`, async () => {
    const [expected, packed] = [await render(source), await packWasm(source)];
    const { channels, rate } = await playPacked(packed.code);
    assert.equal(rate, expected.rate);
    assert.ok(peak(channels[0]) > 0.01);
    assertSameSound(channels, expected.channels);
  });
}

test('pieces of every kind share one player', async () => {
  const sources = Object.values(PIECES);
  const { code } = await packWasm(sources);
  for (const [index, source] of [...sources.entries()].reverse()) {
    assertSameSound((await playPacked(code, index)).channels, (await render(source)).channels);
  }
});

test('the core is resampled, looped and padded as a render is', async () => {
  for (const options of [
    { rate: 32000 },
    { loops: 2, range: [3, 20] },
    { rate: 8000, seconds: 6 },
  ]) {
    const { channels } = await playPacked((await packWasm(BUSY_SONG, options)).code);
    assertSameSound(channels, (await render(BUSY_SONG, options)).channels);
  }
});

test('a SynthDef that ends before its buffer leaves silence', async () => {
  const def = defFile({ units: [play(0, ar.Line(0.5, 1, 0.1, 2))] });
  const options = { seconds: 0.3, rate: 48000 };
  const { channels } = await playPacked((await packWasm(def, options)).code);
  assertSameSound(channels, (await render(def, options)).channels);
});

test("a lone note's row length and effect are packed with it", async () => {
  const effect = await synthdefInstrument(readFileSync(examplePath('synthdef/echo.scsyndef')));
  const instrument = sonant({ fx_delay_time: 3, fx_delay_amt: 100 });
  for (const options of [{ rowLen: 3000 }, { effect }]) {
    const { channels } = await playPacked((await pack(instrument, options)).code);
    assert.ok(snr((await render(instrument, options)).channels, channels) > 50);
  }
});

test('an engine or a UGen that is not used takes no room', async () => {
  const size = async (sources) => (await packWasm(sources, { seconds: 0.1 })).deflatedBytes;
  const defOf = (signal) => defFile({ name: 'a', units: [play(0, mul(signal, 0.1))] });
  assert.ok((await size(PIECES.jagex)) < 6000);
  assert.ok((await size([PIECES.jagex, PIECES.opl2])) > (await size(PIECES.jagex)) + 1000);
  const sine = ar.SinOsc(440, 0);
  assert.ok((await size(defOf(ar.CombC(sine, 0.1, 0.01, 1)))) > (await size(defOf(sine))) + 200);
});
