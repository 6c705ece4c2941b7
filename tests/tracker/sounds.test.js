// The sound effects, without a browser.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, pack, render, toLink } from '../../js/index.js';
import { engineName } from '../../js/song/instruments.js';
import { unwrapSound } from '../../js/song/sound.js';
import { newSong, PRESETS, STARTING_PRESETS } from '../../web/engines/presets.js';
import { generate, mutate, SOUND_SORTS } from '../../web/engines/sounds.js';
import { Editor } from '../../web/model/editor.js';
import { fromArray, toArray } from '../../web/model/song.js';
import { SoundBench } from '../../web/model/sound-bench.js';
import { assertRefused, decibels, peak, pitchOf, rms, snr } from '../support/audio.js';
import { playPacked } from '../support/packed.js';

const SORTS = Object.keys(SOUND_SORTS);
const RECIPES = ['zzfx', 'jagex'].flatMap((engine) => SORTS.map((sort) => [sort, engine]));

async function samplesOf(sound) {
  const { instrument, note } = unwrapSound(sound);
  return (await render({ instrument, note })).channels[0];
}

function newBench() {
  const editor = new Editor(newSong(), PRESETS);
  return { editor, bench: new SoundBench(editor) };
}

test('a new effect is short, well heard and far from clipping, and its seed alone decides it', async () => {
  for (const [sort, engine] of RECIPES) {
    const made = new Set();
    for (let seed = 0; seed < 20; seed++) {
      const sound = await generate(sort, engine, seed);
      const samples = await samplesOf(sound);
      const what = `${engine} ${sort} ${seed}`;
      assert.equal(engineName(sound), engine);
      assert.ok(peak(samples) < 0.49, `${what} peaks at ${peak(samples)}`);
      assert.ok(rms(samples) > 0.04, `${what} has a level of ${rms(samples)}`);
      assert.ok(samples.length > 1500 && samples.length < 2 * 44100, `${what} has a wrong length`);
      made.add(JSON.stringify(sound));
    }
    assert.ok(made.size > 17, `${engine} ${sort} repeats itself`);
    assert.ok(made.has(JSON.stringify(await generate(sort, engine, 7))));
  }
});

test('coins, jumps and power-ups rise, and lasers fall', async () => {
  for (const [sort, engine] of RECIPES.filter(([sort]) => /coin|jump|power|laser/.test(sort))) {
    for (let seed = 0; seed < 10; seed++) {
      const sound = await generate(sort, engine, seed);
      // An echo or a second beam would hide the pitch.
      const plain = sound.tones ? { tones: sound.tones.slice(0, 1) } : { delay: 0 };
      const samples = await samplesOf(sort === 'laser' ? { ...sound, ...plain } : sound);
      const [first, later] = [0, Math.floor(samples.length * 0.7)].map((from) =>
        pitchOf(samples.subarray(from, from + 1300), 44100),
      );
      const rise = sort === 'laser' ? first / later : later / first;
      assert.ok(rise > 1.15, `${engine} ${sort} ${seed} goes from ${first} to ${later} Hz`);
    }
  }
});

test('Mutate changes an effect of any engine each time, and it never gets silent or clips', async () => {
  const starts = [
    ...(await Promise.all(RECIPES.map(([sort, engine]) => generate(sort, engine, 1)))),
    ...Object.values(STARTING_PRESETS).flatMap(({ family, instrument }) =>
      family === 'Kits' ? [] : [instrument],
    ),
  ];
  for (const start of starts) {
    const level = rms(await samplesOf(start));
    let sound = start;
    for (let seed = 0; seed < 10; seed++) {
      const next = await mutate(sound, seed);
      assert.notDeepEqual(next, sound);
      sound = next;
      const samples = await samplesOf(sound);
      assert.ok(
        peak(samples) < 0.95 && Math.abs(decibels(rms(samples) / level)) < 6,
        JSON.stringify(sound),
      );
    }
  }
});

test('Mutate turns down what clips, and says so if it can make nothing of a silent effect', async () => {
  assert.ok(
    peak(await samplesOf(await mutate({ engine: 'zzfx', volume: 9, release: 0.2 }, 1))) < 0.95,
  );
  assert.ok(peak(await samplesOf(await mutate({ engine: 'zzfx' }, 1))) > 0.1);
  await assertRefused(mutate({ engine: 'zzfx', volume: 0, release: 0.2 }, 1), 'invalid', /silent/);
});

test('earlier tries stay at hand, with what was changed by hand, through a new name and undo', async () => {
  const { editor, bench } = newBench();
  const [first, second] = await Promise.all([1, 2].map((seed) => generate('coin', 'zzfx', seed)));
  bench.add('coin', first);
  bench.attempt(second);
  bench.edit(['instrument', 'frequency'], 333);
  const edited = bench.sound;
  bench.attempt(bench.tries[0]);
  assert.deepEqual(editor.song.sounds, { coin: first });
  bench.rename('gem');
  assert.deepEqual(
    [bench.name, bench.origin, bench.tries],
    ['gem', 'coin', [first, second, edited]],
  );
  editor.undo();
  editor.undo();
  assert.deepEqual([bench.name, bench.sound, bench.tries.length], ['coin', edited, 3]);
});

test('effects get names of their own, a bad name is refused, and a deletion can be undone', async () => {
  const { editor, bench } = newBench();
  for (const seed of [1, 2, 3]) bench.add('hit', await generate('hit', 'zzfx', seed));
  const { sounds } = editor.song;
  bench.choose('hit2');
  assert.throws(() => bench.rename('hit'), /already/);
  assert.throws(() => bench.rename(''), /at least one character/);
  bench.remove();
  assert.deepEqual([bench.names, bench.name], [['hit', 'hit3'], 'hit3']);
  editor.undo();
  assert.deepEqual([editor.song.sounds, bench.name], [sounds, 'hit2']);
  bench.rename('__proto__');
  assert.deepEqual([bench.names, bench.sound], [['hit', '__proto__', 'hit3'], sounds.hit2]);
});

test('effects travel in the link, and are packed with the song', async () => {
  const { editor, bench } = newBench();
  editor.open(fromArray((await load([2000, [[PRESETS.get('Kick'), [1], [[147]]]]])).song));
  bench.add('coin', await generate('coin', 'zzfx', 1));
  bench.add('hop', await generate('jump', 'jagex', 1));
  bench.edit(['note'], 140);
  const link = await toLink(toArray(editor.song));
  assert.deepEqual((await load(link)).song[2].sounds, editor.song.sounds);

  const { code, names } = await pack(link);
  assert.deepEqual(names.slice(1), ['coin', 'hop']);
  for (const name of ['coin', 'hop']) {
    const { channels } = await playPacked(code, names.indexOf(name));
    assert.ok(snr([await samplesOf(editor.song.sounds[name])], channels) > 25, name);
  }
});
