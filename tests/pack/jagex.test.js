// The JS target's Jagex effects, against the core.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { load, pack, render } from '../../js/index.js';
import { anyEffect, EXAMPLE_NAMES, effectOf, example, steady } from '../jagex/effects.js';
import { snr } from '../support/audio.js';
import { CORPUS, NEEDS_CORPUS } from '../support/corpus.js';
import { playPacked } from '../support/packed.js';
import { assertPackedAlike, assertPackedSame } from '../support/packing.js';
import { anyScore } from '../support/scores.js';
import { forAll } from '../support/songs.js';

/** With a tone that is too short to sound, since a buffer cannot be empty. */
const lengthened = (effect) => ({
  ...effect,
  tones: [steady('saw', 9, 9), ...effect.tones.slice(0, 9)],
});

const LOOPED = { ...example('alarm'), loop: { begin: 40, end: 130 } };

test('each example is the same sample for sample, alone and in a set', async () => {
  const effects = EXAMPLE_NAMES.map(example);
  for (const effect of effects) await assertPackedSame([effect]);
  await assertPackedSame(effects);
});

test('so is any effect, even where its arithmetic wraps', () =>
  forAll(60, fc.array(anyEffect(), { minLength: 1, maxLength: 3 }), (effects) =>
    assertPackedSame(effects.map(lengthened)),
  ));

test('loops are played, and eight bits are mixed as the client does', async () => {
  const loud = effectOf(...[200, 310, 450].map((hertz) => steady('square', hertz, 50)));
  await assertPackedSame([LOOPED], { loops: 3 });
  await assertPackedSame([LOOPED, example('coin')], { loops: 2 });
  await assertPackedSame([loud, example('snare')], { format: 'u8' });
});

test('sets from the corpus are the same too', NEEDS_CORPUS, async () => {
  const folder = join(CORPUS, 'jagex');
  const names = readdirSync(folder).filter((name) => /^(?!cut-short|lfs).*\.synth$/.test(name));
  const files = names.map((name) => readFileSync(join(folder, name)));
  assert.ok(files.length > 400);
  for (let i = 0; i < files.length; i += 24) await assertPackedSame(files.slice(i, i + 6));
});

test('a script has only the code that its effects need', async () => {
  const codeOf = async (name) => (await pack(example(name))).code;
  assert.doesNotMatch(await codeOf('coin'), /Math\.(sin|floor)|Int32Array/);
  assert.doesNotMatch(await codeOf('hi-hat'), /fround/);
  assert.match(await codeOf('explosion'), /fround/);
});

test('an effect plays at any note, without aliases, beside one that stays exact', async () => {
  const kick = await load(example('kick'));
  const notes = [111, 140, 147, 159, 165].map((note) => ({ instrument: example('kick'), note }));
  const { code } = await pack([...notes, kick], { target: 'js' });
  for (const [i, source] of [...notes, kick].entries()) {
    const ratio = snr((await render(source)).channels, (await playPacked(code, i)).channels);
    assert.ok(ratio > (source === kick ? 1000 : 45), `piece ${i}: ${ratio} dB`);
  }
  for (const note of [130, 147, 161, 163, 175, 190])
    await assertPackedAlike(example('snare'), { note });
  await assertPackedAlike(example('coin'), { note: 170, smallest: true });
});

test('any score plays it', () =>
  forAll(
    12,
    anyScore([
      [example('coin'), {}],
      [example('snare'), {}],
    ]),
    (song) => assertPackedAlike(song),
  ));

test('a note fades once 24 have started after it', () => {
  const rows = Array.from({ length: 32 }, (_, row) => (row ? { note: 160, volume: 0.01 } : 135));
  return assertPackedAlike([200, [[effectOf(steady('sine', 500, 300)), [1, 0, 0], [rows]]]]);
});
