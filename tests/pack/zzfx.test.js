// The JS target's ZzFX effects and ZzFXM songs, against the core.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { load, loadAll, pack } from '../../js/index.js';
import { pitchOf } from '../support/audio.js';
import { NEEDS_CORPUS } from '../support/corpus.js';
import { audioContext, playPacked } from '../support/packed.js';
import { assertPackedAlike } from '../support/packing.js';
import { anyScore, INSTRUMENTS } from '../support/scores.js';
import { examplePath, forAll } from '../support/songs.js';
import {
  anyEvenSong,
  assertPackedNear,
  casesOf,
  checkedScript,
  goesByRows,
  sizeOf,
} from './games.js';

const ARCADE = readFileSync(examplePath('zzfx/arcade.zzfx'), 'utf8');
const KITE = readFileSync(examplePath('zzfx/paper-kite.zzfxm'));
const ZZFX_MICRO_BYTES = 760;

const hundredths = (least, most) =>
  fc.integer({ min: least * 100, max: most * 100 }).map((whole) => whole / 100);

/** Any that has no noise, and no wave that leaps: a leap may fall either side of a frame. */
const anySmooth = (zzfxm) =>
  fc.record(
    {
      engine: fc.constant('zzfx'),
      zzfxm,
      frequency: hundredths(50, 1500),
      volume: hundredths(0.2, 2),
      ...{ attack: hundredths(0, 0.05), decay: hundredths(0, 0.05), sustain: hundredths(0, 0.1) },
      ...{ release: hundredths(0.01, 0.1), sustainVolume: hundredths(0.2, 1.5) },
      ...{ shape: fc.constantFrom(-1, 0, 0.5, 1), shapeCurve: hundredths(0.5, 3) },
      ...{ slide: hundredths(-5, 5), deltaSlide: hundredths(-9, 9) },
      ...{ pitchJump: hundredths(-300, 300), pitchJumpTime: hundredths(0, 0.1) },
      ...{ repeatTime: hundredths(-0.05, 0.1), tremolo: hundredths(0, 1) },
      ...{ modulation: hundredths(-20, 20), bitCrush: hundredths(0, 0.25) },
      ...{ delay: hundredths(0, 0.05), filter: hundredths(-2000, 400) },
    },
    { requiredKeys: ['engine', 'zzfxm', 'frequency'] },
  );

const effect = (values) => ({ engine: 'zzfx', ...values });

test('any effect sounds as it renders, alone and in a set', async () => {
  const any = anySmooth(fc.boolean());
  await forAll(40, fc.array(any, { minLength: 1, maxLength: 3 }), (set) =>
    assertPackedNear(set, 50),
  );
  await assertPackedNear(fc.sample(any, { seed: 1, numRuns: 20 }), 50);
});

test('so does each shape, in both generators, at any note', async () => {
  const shapes = [0, 1, 2, 3, 5].map((shape) =>
    effect({ shape, shapeCurve: 0.7, frequency: 331.7 }),
  );
  await assertPackedNear(shapes, 50, { note: 152 });
  await assertPackedNear([effect({ shape: 4, zzfxm: true, frequency: 99.1, noise: 0.5 })], 40);
  for (const values of [{ shape: 4 }, { noise: 3 }])
    await assertPackedAlike(effect({ ...values, sustain: 2 }), {}, 1);
});

test('values that run away give no sample that is not finite', async () => {
  for (const values of [{ shapeCurve: -9 }, { filter: 15000 }, { delay: -0.01 }]) {
    const { channels } = await playPacked((await pack(effect(values))).code);
    assert.ok(channels[0].every(Number.isFinite), JSON.stringify(values));
  }
});

test("a game's set is smaller than ZzFXMicro with its lists, and comes at once", async () => {
  const { code, returns } = await pack(ARCADE, { all: true, vary: true });
  assert.ok(sizeOf(code) < ZZFX_MICRO_BYTES + sizeOf(ARCADE.match(/\[[\d.,-]+\]/g).join()));
  assert.equal(returns, 'buffer');
  assert.equal(new Function(`${code}return song`)()(audioContext, 1).rate, 44100);
  assert.doesNotMatch((await pack(effect({}))).code, /tan|cos|abs|random|\*\*/);
});

test('with vary, the pitch is new at each call, within the randomness', async () => {
  const set = [0.2, 0].map((randomness) => effect({ randomness, frequency: 1000, sustain: 0.3 }));
  const song = [1000, [[set[0], [1], [[147]]]], { sounds: { beep: set[0] } }];
  const hertzOf = async (sources, options, index, random) => {
    const { code } = await pack(sources, options);
    const { channels } = await playPacked(`Math.random = () => ${random}; ${code}`, index);
    return Math.round(pitchOf(channels[0], 44100) / 10) * 10;
  };
  assert.equal(await hertzOf(set, { vary: true }, 0, 0), 800);
  assert.equal(await hertzOf(set, { vary: true }, 0, 0.75), 1100);
  assert.equal(await hertzOf(set, { vary: true }, 1, 0), 1000);
  assert.equal(await hertzOf(set, {}, 0, 0), 1000);
  assert.equal(await hertzOf(song, { vary: true }, 1, 0), 800);
});

test('the examples sound as they render', async () => {
  const tonal = (await loadAll(ARCADE)).filter(({ instrument }) => !instrument.noise);
  await assertPackedNear(tonal, 30);
  await assertPackedAlike(KITE, { seconds: 3 });
  assert.ok(goesByRows((await pack(KITE)).code));
});

test("ZzFXM's voices fade, stop and change their volume on even rows", async () => {
  const volume = fc.constantFrom(0, 0.25, 0.7);
  const cell = fc.oneof(
    fc.constant(-1),
    fc.record({ volume }),
    fc.record({ note: fc.constant(150), volume }),
    fc.record({ note: fc.constant(140), instrument: fc.record({ release: hundredths(0, 0.2) }) }),
  );
  const songs = fc.array(anyEvenSong(anySmooth(fc.constant(true)), cell), {
    minLength: 1,
    maxLength: 2,
  });
  const scripts = [];
  await forAll(8, songs, fc.boolean(), async (some, smallest) => {
    scripts.push(await checkedScript(some, 45, { smallest }));
  });
  assert.ok(scripts.filter(goesByRows).length > 3);
});

test('any score plays, with either generator', () => {
  const changes = { shape: fc.constantFrom(0, 1), release: hundredths(0, 0.3) };
  const players = [false, true].map((zzfxm) => [{ ...INSTRUMENTS.zzfx, zzfxm }, changes]);
  return forAll(8, anyScore(players), (song) => assertPackedNear([song], 30));
});

test(
  "the corpus's effects sound as they render, and its songs are small",
  NEEDS_CORPUS,
  async () => {
    const exact = casesOf('zzfx', /^(?!song)/).filter(({ expect }) => expect.minSnr);
    const effects = await Promise.all(exact.map(({ file, options }) => load(file, options)));
    await assertPackedNear(
      effects.filter(({ instrument }) => instrument?.engine === 'zzfx'),
      40,
    );
    for (const { name, file, peerBytes } of casesOf('zzfx', /^song-(depp|flykt|river)/)) {
      assert.ok(sizeOf((await pack(file)).code) <= 0.75 * peerBytes, name);
      await assertPackedAlike(file, { seconds: 3 });
    }
  },
);
