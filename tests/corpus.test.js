// What the conformance run, which only renders with the command, does not ask of the corpus.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { jobFor } from '../js/api/render.js';
import { convert, load, pack, render, toLink } from '../js/index.js';
import { assertSameSound, snr } from './support/audio.js';
import { CORPUS, NEEDS_CORPUS } from './support/corpus.js';
import { renderNative } from './support/native.js';
import { audioContext } from './support/packed.js';

const SETS = ['sonant', 'jagex', 'opl2', 'retro', 'synthdef'];

/** Runs the check on every `stride`th case of a set that is not a refusal. */
async function forCases(set, check, stride = 1) {
  const cases = JSON.parse(readFileSync(join(CORPUS, set, 'cases.json')));
  const chosen = cases.filter(({ expect }, i) => !expect.refusal && i % stride === 0);
  assert.ok(chosen.length);
  for (const { name, input, args, expect } of chosen) {
    const bytes = readFileSync(join(CORPUS, set, input));
    const piece = await load(bytes, { name: input });
    await check({ piece, bytes, args, expect }).catch((cause) => {
      throw new Error(`${set}/${name}: ${cause.message}`, { cause });
    });
  }
}

// In a context of its own, as other tests run it, a long song takes five times as long.
const playPacked = (code) => new Function(`${code};return song`)()(audioContext);

/** The choice of def in a case's arguments. */
function defIn(args) {
  const options = { def: { type: 'string' } };
  return { def: parseArgs({ args, options, strict: false }).values.def };
}

for (const target of ['js', 'wasm']) {
  test(`songs packed for ${target} meet the corpus's expectations`, NEEDS_CORPUS, async () => {
    const { judgeAudio } = await import(pathToFileURL(join(CORPUS, '../checker/judge.mjs')));
    await forCases('sonant', async ({ piece, expect }) => {
      const audio = await playPacked((await pack(piece, { target })).code);
      judgeAudio({ ...audio, frames: audio.channels[0].length }, expect);
    });
  });
}

for (const [set, stride] of Object.entries({ jagex: 10, opl2: 2, retro: 2, synthdef: 4 })) {
  test(`packed ${set} pieces give the samples of a render`, NEEDS_CORPUS, () =>
    forCases(
      set,
      async ({ piece, args }) => {
        const options = { seconds: 2, ...defIn(args) };
        // The JS target's SynthDefs are not exact; tests/pack/synthdef.test.js has those.
        const target = set === 'synthdef' ? 'wasm' : undefined;
        const { channels } = await playPacked((await pack(piece, { ...options, target })).code);
        assertSameSound(channels, (await render(piece, options)).channels);
      },
      stride,
    ),
  );
}

for (const set of SETS) {
  test(`${set} pieces come back from their links as the same job`, NEEDS_CORPUS, () =>
    forCases(set, async ({ piece }) => {
      assert.deepEqual(await jobFor(await toLink(piece), {}), await jobFor(piece, {}));
    }),
  );

  test(`${set} pieces sound the same natively, under the sanitizers`, NEEDS_CORPUS, () =>
    forCases(
      set,
      async ({ piece }) => {
        const { channels, rate } = await render(piece, { seconds: 1 });
        const native = await renderNative(piece, channels.length, {}, rate);
        const expected = channels.map((samples) => samples.subarray(0, native[0].length));
        const isClose = /sonant|synthdef/.test(set) && snr(expected, native) >= 100;
        if (!isClose) assertSameSound(native, expected);
      },
      4,
    ),
  );
}

test('every .synth file goes to JSON and back with its bytes unchanged', NEEDS_CORPUS, () =>
  forCases('jagex', async ({ piece, bytes }) => {
    assert.deepEqual(Buffer.from(await convert(await convert(piece, 'json'), 'synth')), bytes);
  }),
);
