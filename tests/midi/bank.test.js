import assert from 'node:assert/strict';
import { test } from 'node:test';
import { checkInstrument } from '../../js/engines/index.js';
import { render } from '../../js/index.js';
import { bankDrums, bankVoices } from '../../js/midi/bank/index.js';
import { amplitudeAt, decibels, noteHertz, peak } from '../support/audio.js';
import { loudness, typicalKey } from './sound.js';

const LEVEL = -22;
const NOISES = ['Reverse cymbal', 'Breath', 'Seashore', 'Helicopter', 'Gunshot'];

const play = async (instrument, note, seconds) =>
  (await render(instrument, { note, hold: seconds, seconds })).channels[0];

test('each program has one voice, and the voices differ', () => {
  const voices = bankVoices();
  const programs = voices.flatMap((voice) => voice.programs).sort((a, b) => a - b);
  assert.deepEqual(programs, [...Array(128).keys()]);
  const warnings = [];
  const timbres = voices.map(({ name, instrument }) => {
    const checked = checkInstrument(instrument, name, warnings);
    checked.operators[1].amp = 0;
    return JSON.stringify(checked);
  });
  assert.deepEqual(warnings, []);
  assert.ok(voices.length >= 48);
  assert.equal(new Set(timbres).size, voices.length);
  assert.equal(new Set(voices.map(({ name }) => name)).size, voices.length);
  assert.equal(new Set(voices.map(({ family }) => family)).size, 16);
});

test('every voice is as loud as the others, and sounds at the written octave', async () => {
  for (const { name, programs, instrument } of bankVoices()) {
    const note = typicalKey(programs[0]) + 75;
    const samples = await play(instrument, note, 2);
    const level = loudness(samples);
    assert.ok(Math.abs(level - LEVEL) < 1, `${name} is at ${level} dB`);
    if (NOISES.includes(name)) continue;

    const loudest = samples.indexOf(samples.reduce((most, x) => Math.max(most, x)));
    const from = Math.min(loudest, samples.length - 8192);
    const part = samples.subarray(from, from + 8192);
    const at = (multiple) => decibels(amplitudeAt(part, 44100, noteHertz(note) * multiple));
    const strongest = Math.max(...[1, 2, 3, 4, 5, 6].map(at));
    assert.ok(at(1) > strongest - 12, `${name} has a weak fundamental`);
    assert.ok(Math.max(at(0.5), at(1.5)) < at(1) - 15, `${name} sounds an octave low`);
  }
});

test('every drum sounds and dies away; kicks and snares match the voices, and the rest are softer', async () => {
  const drums = bankDrums();
  assert.deepEqual(
    drums.map(({ key }) => key),
    Array.from({ length: 61 }, (_, i) => 27 + i),
  );
  for (const { name, note, instrument } of drums) {
    const samples = await play(instrument, note, 3);
    const level = loudness(samples) - LEVEL;
    assert.ok(level < 3 && level > (/kick|snare/i.test(name) ? -1 : -15), `${name}: ${level} dB`);
    assert.ok(peak(samples.subarray(-4410)) < 0.002, `${name} rings on`);
  }
});
