// One song on several threads.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { jobFor } from '../../js/api/render.js';
import { shareTracks } from '../../js/cli/stages.js';
import { runtime } from '../../js/core/full.js';
import { load, render, toWav } from '../../js/index.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { BUSY_SONG, exampleSong } from '../support/songs.js';

const [rowLen, tracks] = exampleSong('four-lanterns');
const SONG = [rowLen, [...tracks, ...tracks], { volume: 0.4 }];
const file = join(scratchFolder(), 'song.json');
writeFileSync(file, JSON.stringify(SONG));
process.env.KILOTONE_THREADS = '3';

async function threadsFor(source, seconds) {
  const piece = await load(source);
  const plan = (stream) => shareTracks(piece, {}, stream, 44100 * seconds).length;
  return runtime.inspect(await jobFor(piece, {}), plan);
}

test('a heavy song takes all the threads, and a light or short one takes one', async () => {
  assert.deepEqual(
    [await threadsFor(SONG, 40), await threadsFor(SONG, 0.1), await threadsFor(BUSY_SONG, 60)],
    [3, 1, 1],
  );
});

for (const options of [{ seconds: 40 }, { seconds: 40, rate: 8000 }, { rate: 48000 }]) {
  test(`the bytes are those of one thread: ${JSON.stringify(options)}`, async () => {
    const flags = Object.entries(options).map(([name, value]) => `--${name}=${value}`);
    const run = kilotone(['render', file, '-o', '-', '--format', 'f32', ...flags]);
    assert.equal(run.stderr, '');
    assert.ok(run.bytes.equals(toWav(await render(SONG, options), { format: 'f32' })));
  });
}
