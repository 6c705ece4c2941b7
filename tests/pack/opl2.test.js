// The JS target's OPL2 logs, Retro scripts and OPL2 instruments, against the core.
// tests/corpus.test.js packs real logs and scripts.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { CHANNEL_PARAMETERS, DRUMS, OPERATOR_PARAMETERS } from '../../js/engines/opl2/voice.js';
import { pack, render } from '../../js/index.js';
import { KEY_OFF, script, TIMED_LOG, TONE, vgm } from '../opl2/files.js';
import { tunes } from '../opl2/tunes.js';
import { snr } from '../support/audio.js';
import { playPacked } from '../support/packed.js';
import { assertPackedAlike, assertPackedSame } from '../support/packing.js';
import { anyScore, OPL2_SINE } from '../support/scores.js';
import { examplePath, forAll } from '../support/songs.js';

const example = (name) => readFileSync(examplePath(name));
const voice = (name) => JSON.parse(example(`opl2/${name}.json`));
const [BASS, PIANO, SNARE] = ['bass', 'electric-piano', 'snare'].map(voice);

test('the examples of a log and a script are the same sample for sample', async () => {
  await assertPackedSame([example('retro/night-drive.retro')]);
  await assertPackedSame([example('opl2/chime.opl2'), vgm([...TONE, 900, KEY_OFF, 900])]);
});

test('so are random writes, with every part of the chip', async () => {
  const withoutTimer = (step) => step[0] !== 4;
  for (const steps of fc.sample(fc.noBias(tunes), { seed: 262, numRuns: 16 }))
    await assertPackedSame([vgm(steps.filter(withoutTimer))]);
});

test('so is a log with a loop, a volume, or a clock that is slower than its ticks', async () => {
  const loop = [[0xa0, 0x44], KEY_OFF, 1, [0xb0, 0x32], 700, [0xa0, 0x99], 301, KEY_OFF];
  await assertPackedSame([vgm([...TONE, 500], { loop })], { loops: 4 });
  const fields = { 8: 0x160, 80: 2400000, 124: 11 };
  await assertPackedSame([vgm([...TONE, 500], { loop, fields }), vgm(loop)], { loops: 9 });
});

test('a log has only the parts of the chip that it uses, and the timer takes the core', async () => {
  const plain = await pack(script(100, [...TONE, 5]));
  const withDrums = await pack(script(100, [...TONE, [0xbd, 0x3f], 5]));
  assert.ok(withDrums.deflatedBytes > plain.deflatedBytes + 100);
  const { target, fallback } = await pack(TIMED_LOG);
  assert.equal(target, 'wasm');
  assert.match(fallback, /CSM/);
});

test('a lone note is within 35 dB of the core', async () => {
  for (const instrument of [BASS, PIANO]) {
    for (const note of [120, 147]) {
      const { code } = await pack(instrument, { note, target: 'js' });
      const { channels } = await render(instrument, { note });
      const ratio = snr(channels, (await playPacked(code)).channels);
      assert.ok(ratio > 35, `note ${note}: ${ratio} dB`);
    }
  }
});

test('each drum has its band levels', async () => {
  const [, struck] = SNARE.operators;
  for (const drum of DRUMS)
    await assertPackedAlike({ ...SNARE, drum, operators: [struck, struck] });
});

const anyOf = (parameters, limits) =>
  Object.fromEntries(
    parameters.map(({ name, most }) => [name, fc.integer({ min: 0, max: most, ...limits[name] })]),
  );
// Loud enough to measure, with no main partial where the two resamplers fall off, and without strong
// feedback, whose chaos is a matter of chance.
const anyOperator = fc.record(
  anyOf(OPERATOR_PARAMETERS, { attack: { max: 9 }, amp: { min: 45 }, sustain: { min: 9 } }),
);
const anyLayer = {
  ...anyOf(CHANNEL_PARAMETERS, { Feedback: { max: 3 } }),
  operators: fc.tuple(anyOperator, anyOperator),
  transpose: fc.integer({ min: -24, max: 0 }),
  detune: fc.integer({ min: -50, max: 50 }),
};
const anyVoice = fc.record({
  ...anyLayer,
  engine: fc.constant('opl2'),
  second: fc.option(fc.record(anyLayer), { freq: 2 }),
  fixedNote: fc.constantFrom(0, 120),
});

test('so has any voice', () =>
  forAll(20, fc.noBias(anyVoice), (one) => assertPackedAlike(one, { hold: 0.3, seconds: 0.5 })));

// These songs are so short that it shows where a cached note's noise or tremolo happens to be.
test('any score plays them, with slides, volumes and commands, to within 1.5 dB', () => {
  const upTo = (max) => fc.integer({ min: 0, max });
  const second = { operators: OPL2_SINE.operators, transpose: 7 };
  const players = [
    [BASS, { Feedback: upTo(4), 'modulator.wave': upTo(3), Network: upTo(1) }],
    [{ ...PIANO, second }, { 'second.carrier.fscale': upTo(4) }],
    [{ ...OPL2_SINE, fixedNote: 150 }, { 'carrier.release': upTo(7) }],
    [SNARE, {}],
  ];
  return forAll(10, anyScore(players), (song) => assertPackedAlike(song, {}, 1.5));
});

test('a note that is never released fades out with the tail', () => {
  const endless = {
    ...OPL2_SINE,
    operators: [{ amp: 0 }, { attack: 0, sustain: 15, release: 15 }],
  };
  return assertPackedAlike([500, [[endless, [1], [[147]]]]]);
});
