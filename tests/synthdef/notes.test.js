// Which controls a song's notes set, and what the trials warn of.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, render, stream, synthdefInstrument, toLink } from '../../js/index.js';
import {
  assertRefused,
  assertSameSound,
  cents,
  noteHertz,
  peak,
  pitchOf,
} from '../support/audio.js';
import { add, ar, binary, defFile, kr, mul, outputs, play, unary } from '../support/defs.js';

const ROW = 4000;
const control = kr.Control();
const from = (controls, signal, choices) =>
  synthdefInstrument(defFile({ controls, units: [play(0, signal)] }), choices);
const songOf = (instrument, notes, extras = {}) => [
  ROW,
  [[instrument, [1], [notes], extras]],
  { version: 1 },
];
const left = async (...track) => (await render(songOf(...track))).channels[0];
const warningsOf = async (...track) => (await load(songOf(...track))).warnings.join('\n');
const tone = (hertz) => mul(ar.SinOsc(hertz, 0), ar.Line(0.5, 0, 0.3, 2));
const assertPitch = (samples, hertz) =>
  assert.ok(Math.abs(cents(pitchOf(samples.subarray(0, ROW), 44100), hertz)) < 2);

test('hz is found by itself, unless the track sets it', async () => {
  const instrument = await from({ hz: 220 }, tone(control));
  assertPitch(await left(instrument, [150]), noteHertz(150));
  assert.equal((await load(songOf(instrument, [150]))).song[2].version, 1);
  assertPitch(await left({ ...instrument, set: { hz: 300 } }, [150]), 300);
});

test('a track names the control that takes the pitch, in any unit', async () => {
  const [, second] = outputs(2, kr.Control());
  for (const [choices, hertz] of [
    [{ pitch: 'f' }, second],
    [{ pitch: 'midinote' }, unary(17, second)],
    [{ pitch: 'key', pitchUnit: 'midi' }, unary(17, second)],
    [{ pitch: 'rate', pitchUnit: 'ratio' }, mul(second, noteHertz(147))],
  ]) {
    const instrument = await from({ freq: 1, [choices.pitch]: 1 }, tone(hertz), choices);
    assertPitch(await left(instrument, [140]), noteHertz(140));
    const { song } = await load(songOf(instrument, [140]));
    assert.equal(song[2].version, 2);
    assert.deepEqual((await load(`#${await toLink(song)}`)).song, song);
    assert.deepEqual((await load(`#${await toLink(instrument)}`)).instrument, instrument);
  }
  const instrument = await from({ f: 1 }, tone(control));
  for (const [wrong, message] of [
    [{ pitch: 'x', volume: 'y' }, /no control "x"; it has f$/],
    [{ volume: 'y' }, /no control "y"/],
    [{ pitch: 'f', pitchUnit: 'cents' }, /hz, midi or ratio/],
    [{ pitchUnit: 'hz' }, /pitch/],
  ]) {
    await assertRefused(load({ ...instrument, ...wrong }), 'invalid', message);
  }
});

test('a control that takes the volume gets a share of its value, and the output is left alone', async () => {
  const instrument = await from({ vel: 0.8 }, add(mul(control, control), 0.1), { volume: 'vel' });
  const notes = [
    { note: 147, volume: 0.5 },
    { volume: 1, over: 2 },
    0,
    0,
    { volume: 0.25 },
    { instrument: { vel: 2 } },
    -1,
  ];
  const samples = await left(instrument, notes);
  assert.deepEqual(
    [0, 2, 3.5, 4.5].map((row) => Math.round(samples[row * ROW] * 50) / 50),
    [0.26, 0.46, 0.74, 0.14],
  );
  assert.ok(Math.abs(samples[5.5 * ROW] - 0.35) < 1e-6);
  const reader = await stream(songOf(instrument, notes));
  const block = new Float32Array(3 * ROW);
  reader.seek(2 * ROW);
  reader.read([block]);
  assertSameSound([block], [samples.subarray(2 * ROW, 5 * ROW)]);
});

test('the trials warn of a def that is silent, ignores the pitch or lacks a buffer', async () => {
  const fixed = await from({ f: 300 }, tone(control));
  const silent = await from({ freq: 1 }, mul(tone(control), 0));
  // The second time, the trials are remembered.
  for (let pass = 0; pass < 2; pass++) {
    assert.match(await warningsOf(fixed, [140, 150]), /^def test sounds the same.*"pitch"$/);
    assert.equal(await warningsOf(fixed, [140, 140]), '');
    assert.equal(await warningsOf({ ...fixed, pitch: 'f' }, [140, 150]), '');
    assert.equal(await warningsOf(silent, [140, 150]), 'def test is silent when it is tried');
  }
  const tracks = [fixed, silent].map((one) => [one, [1], [[147]]]);
  assert.match(
    (await load([ROW, tracks, { version: 1 }])).warnings[0],
    /^track 2: def test is silent/,
  );
  await assertRefused(
    load([ROW, [tracks[1], [{ ...fixed, def: 'x' }, [1], [[147]]]], { version: 1 }]),
    'invalid',
    /^track 2: the file has no def "x"$/,
  );

  const player = ar.PlayBuf(2, 1, 1, 0, 0, 2);
  assert.match(await warningsOf(await from({}, player), [147]), /--buffer 2=FILE.wav/);
  const buffer = { 2: { rate: 44100, channels: [new Float32Array(99).fill(0.5)] } };
  const { warnings, song } = await load(songOf(await from({}, player, { buffer }), [147]));
  assert.deepEqual([warnings, song[2].version], [[], 2]);
});

test('a voice that explodes is silenced, and the others play on', async () => {
  const growing = ar.XLine(0.01, 1e11, 0.05, 2);
  const always = await from({}, growing);
  assert.match(await warningsOf(always, [147]), /explodes/);
  assert.ok(peak(await left(always, [147])) <= 2);

  // Only between the notes that are tried.
  const isBetween = mul(binary(9, control, 400), binary(8, control, 600));
  const sometimes = await from(
    { freq: 1 },
    add(tone(control), mul(ar.XLine(0.01, 1e11, 0.05, 0), isBetween)),
  );
  const samples = await left(sometimes, [130, 0, 0, 0, 147, 0, 0, 0, 160]);
  assert.ok(peak(samples) <= 64 && peak(samples.subarray(8 * ROW)) > 0.4);
  assert.equal(peak(samples.subarray(5 * ROW, 8 * ROW)), 0);

  const effect = await from({}, mul(ar.In(2), growing));
  const steady = await from({ freq: 1 }, tone(control));
  assert.match(await warningsOf(steady, [147], { effect }), /explodes/);
  assert.ok(peak(await left(steady, [147], { effect })) <= 2);
});
