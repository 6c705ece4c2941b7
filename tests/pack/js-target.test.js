import assert from 'node:assert/strict';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { sonantPacker } from '../../js/engines/sonant/pack/index.js';
import { load, render } from '../../js/index.js';
import { assertSameSound, decibels, peak, rms, snr } from '../support/audio.js';

const LEAST_SNR = 45;

const BASE = {
  osc1_oct: 8,
  osc1_vol: 200,
  env_attack: 100,
  env_sustain: 1500,
  env_release: 3000,
  env_master: 200,
};
const instrument = (changes) => SONANT_FIELDS.map((name) => ({ ...BASE, ...changes })[name] ?? 0);

const TUNE = [147, 0, 150, 147, 0, 0, 135, 147, 147];
const track = (changes, ...extras) => [instrument(changes), [1, 0, 2, 1], [TUNE, [140]], ...extras];

const context = {
  createBuffer(channelCount, length, sampleRate) {
    assert.deepEqual([channelCount, sampleRate], [2, 44100]);
    const channels = [new Float32Array(length), new Float32Array(length)];
    return { channels, getChannelData: (i) => channels[i] };
  },
};

async function sourceOf(...sources) {
  const { before, data, after } = sonantPacker.writeJs(
    await Promise.all(sources.map((s) => load(s))),
  );
  return `${before}${data}${after}`;
}

/** In strict mode, a variable that would leak is an error. */
async function playerOf(...sources) {
  const player = new Function(`'use strict'; return ${await sourceOf(...sources)}`)();
  return (index) => player(context, index).channels;
}

async function assertPlays(channels, source) {
  const expected = (await render(source)).channels;
  if (peak(expected[0]) + peak(expected[1]) < 1e-9) {
    assert.equal(channels[0].length, Math.max(expected[0].length, 1));
    assert.ok(peak(channels[0]) + peak(channels[1]) < 1e-9);
    return;
  }
  const ratio = snr(expected, channels);
  assert.ok(ratio >= LEAST_SNR, `${ratio} dB for ${JSON.stringify(source)}`);
}

const assertPacks = async (source) => assertPlays((await playerOf(source))(), source);

const FILTERED = { osc1_waveform: 2, fx_freq: 2000, fx_resonance: 120 };
const LFO = { lfo_freq: 6, lfo_amt: 180 };
const FEATURES = {
  'a square': { osc1_waveform: 1 },
  'a saw': { osc1_waveform: 2 },
  'a triangle': { osc1_waveform: 3 },
  'only the second oscillator': { osc1_vol: 0, osc2_oct: 7, osc2_det: 5, osc2_vol: 90 },
  'odd tunings': { osc1_oct: 7.5, osc1_det: -3, osc1_detune: -40.5 },
  'pitch that follows the envelope': { osc1_xenv: 1 },
  'no attack': { env_attack: 0 },
  'no release': { env_release: 0 },
  'a high-pass filter': { ...FILTERED, fx_filter: 1 },
  'a low-pass filter': { ...FILTERED, fx_filter: 2 },
  'a band-pass filter': { ...FILTERED, fx_filter: 3 },
  'a notch filter': { ...FILTERED, fx_filter: 4, fx_resonance: 255 },
  'an LFO on the cutoff': { ...FILTERED, ...LFO, fx_filter: 2, lfo_fx_freq: 1 },
  'an LFO with no swing': { ...FILTERED, fx_filter: 2, lfo_fx_freq: 1, lfo_osc1_freq: 1 },
  'an LFO on the pitch': { ...LFO, lfo_osc1_freq: 1 },
  'an LFO that makes the pitch jump': { ...LFO, lfo_osc1_freq: 1, lfo_waveform: 1 },
  'an LFO out of step with the rows': { ...LFO, lfo_osc1_freq: 1, lfo_freq: 5.3 },
  'a pan': { fx_pan_freq: 6, fx_pan_amt: 200 },
  'an echo': { fx_delay_time: 3, fx_delay_amt: 150, fx_pan_freq: 7, fx_pan_amt: 255 },
  'an echo with no delay': { fx_delay_amt: 100, fx_pan_freq: 7, fx_pan_amt: 100 },
  'an echo that never fades': { fx_delay_time: 0.1, fx_delay_amt: 255 },
};

for (const [name, changes] of Object.entries(FEATURES)) {
  test(`plays ${name}: as an effect, alone in a song, and beside a plain track`, async () => {
    await assertPacks({ instrument: instrument(changes), note: 140, rowLen: 3001 });
    await assertPacks([701, [track(changes)]]);
    await assertPacks([701, [track({ osc1_oct: 6 }), track(changes)]]);
  });
}

test('plays any mixture of features', async () => {
  // An endless echo takes too long.
  const features = Object.values(FEATURES).filter((one) => one.fx_delay_amt !== 255);
  const changes = fc.subarray(features, { maxLength: 4 }).map((some) => Object.assign({}, ...some));
  const pattern = fc.array(fc.constantFrom(0, 0, 0, 123, 135, 142, 147), { maxLength: 32 });
  const tracks = fc.tuple(
    changes.map(instrument),
    fc.array(fc.nat(3), { maxLength: 4 }),
    fc.array(pattern, { maxLength: 3 }),
  );
  const songs = fc.tuple(fc.integer({ min: 200, max: 900 }), fc.array(tracks, { maxLength: 4 }));
  await fc.assert(fc.asyncProperty(songs, assertPacks), { seed: 9, numRuns: 40 });
});

test('plays track volume, track pan and note-offs', async () => {
  const held = instrument({ env_sustain: 9000, env_release: 800, osc1_waveform: 3 });
  const cut = instrument({ env_sustain: 5000, env_release: 0 });
  const notes = [
    [147, 0, 150, -1, 0, -1, 140, ...Array(24).fill(0), 152],
    [0, -1],
  ];
  const extras = { version: 1, title: 'Offs', author: 'Nobody', loop: 4 };
  await assertPacks([600, [[held, [1, 2], notes]], extras]);
  await assertPacks([
    600,
    [
      [held, [1, 2], notes, { pan: -0.5 }],
      [cut, [1, 1], notes],
      track({}, { volume: 0.3, pan: 1 }),
    ],
  ]);
});

test('plays every note, and a track of 255 patterns', async () => {
  const patterns = Array.from({ length: 255 }, (_, i) => [i + 1, 0, 255 - i]);
  const sequence = patterns.map((_, i) => i + 1);
  await assertPacks([20, [[instrument({ osc1_oct: 3, env_release: 99 }), sequence, patterns]]]);
});

test('plays songs with nothing to hear', async () => {
  await assertPacks([500, []]);
  await assertPacks([500, [track({ osc1_vol: 0 }), [instrument({}), [0, 7], [TUNE]]]]);
  await assertPacks(instrument({ env_master: 0 }));
});

test('several pieces share one player, and the first is the default', async () => {
  const effects = [instrument(FEATURES['an echo']), instrument(FEATURES['a notch filter'])];
  const songs = [
    [900, [track({}), track(FEATURES['a pan'])]],
    [450, [track({})]],
    [300, []],
  ];
  for (const sources of [effects, [...songs, ...effects], [effects[0], effects[0]]]) {
    const play = await playerOf(...sources);
    for (const [i, source] of sources.entries()) await assertPlays(play(i), source);
    assertSameSound(play(), play(0));
  }
});

test('noise is as loud as in a render, the same each time, and new for four notes', async () => {
  const hiss = instrument({ osc1_vol: 0, noise_fader: 200 });
  const song = [5000, [[hiss, [1], [Array(8).fill(147)]]]];
  for (const source of [hiss, song]) {
    const play = await playerOf(source);
    const [expected] = (await render(source)).channels;
    assert.ok(Math.abs(decibels(rms(play()[0]) / rms(expected))) < 0.3);
    assertSameSound(play(), play());
  }
  const [left] = (await playerOf(song))();
  const note = (row) => left.subarray(row * 5000, (row + 1) * 5000);
  for (let row = 3; row < 8; row++) {
    for (const back of [1, 2, 3]) assert.ok(snr([note(row)], [note(row - back)]) < -2);
  }
});

test('a filter that runs away still gives finite sound', async () => {
  const long = { osc1_waveform: 2, fx_filter: 2, env_sustain: 60000 };
  for (const changes of [
    { fx_freq: 22000, fx_resonance: 255 },
    { fx_freq: 60000, fx_resonance: 100 },
    { fx_freq: 9000, fx_resonance: 1, lfo_fx_freq: 1, lfo_freq: 18, lfo_amt: 255, lfo_waveform: 1 },
    { fx_freq: 9000, fx_resonance: 200, lfo_fx_freq: 1, lfo_freq: 1, lfo_amt: 1e6 },
  ]) {
    const [left] = (await playerOf(instrument({ ...long, ...changes })))();
    assert.ok(peak(left) < 100, `${peak(left)} for ${JSON.stringify(changes)}`);
  }
});

test('the largest values give finite sound', async () => {
  const most = Object.fromEntries(
    SONANT_FIELDS.filter((name) => !/wave|filter|env_[asr]|delay/.test(name)).map((n) => [n, 1e6]),
  );
  for (const source of [instrument(most), [300, [track(most), track({ ...most, fx_filter: 4 })]]]) {
    for (const samples of (await playerOf(source))()) assert.ok(samples.every(Number.isFinite));
  }
});

test('leaves out the code of features that are not used', async () => {
  const lengthWith = async (changes) => (await sourceOf([700, [track(changes)]])).length;
  const plain = await lengthWith({});
  for (const name of ['a triangle', 'a low-pass filter', 'an LFO on the pitch', 'an echo']) {
    assert.ok((await lengthWith(FEATURES[name])) > plain + 20, name);
  }
  const unheard = { fx_freq: 900, lfo_amt: 99, fx_delay_time: 4, osc2_waveform: 3, fx_pan_freq: 2 };
  assert.equal(await lengthWith(unheard), plain);
});

test('is ASCII that is safe in a script tag, and leaves no globals', async () => {
  // With 101 as the lowest note, these notes are written as those characters.
  const spell = (text) => [...text].map((character) => character.charCodeAt(0) + 56);
  const song = [300, [[instrument({}), [1], [[101, ...spell('</script><script\\\xc0')]]]]];
  const source = await sourceOf(song);
  assert.match(source, /\/script>/);
  assert.doesNotMatch(source, /<\/|<script|<!--|[^ -~]/i);
  const scope = {};
  await assertPlays(runInNewContext(source, scope)(context).channels, song);
  assert.deepEqual(scope, {});
});
