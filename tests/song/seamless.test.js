// Seamless loops and stems, from the library and the command.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { render, stream, toWav } from '../../js/index.js';
import { assertRefused, assertSameSound, peak, readInBlocks, snr } from '../support/audio.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { INSTRUMENTS, OPL2_SINE } from '../support/scores.js';
import { examplePath, sonant } from '../support/songs.js';

const ECHOING = sonant({ env_release: 20000, fx_delay_time: 6, fx_delay_amt: 150 });
const SONG = [
  3675,
  [
    [ECHOING, [1, 2], [[135], [0, 142, 0, 0, 0, 0, 0, 147]], { name: 'Lead/1' }],
    [sonant(), [], []],
    [INSTRUMENTS.jagex, [0, 1], [[0, 0, 0, 0, 0, 0, 0, 140]]],
  ],
  { patternRows: 8, loop: 8 },
];
const soundOf = async (source, options) => (await render(source, options)).channels;

for (const rate of [44100, 48000]) {
  test(`played twice, it is two passes of the steady loop at ${rate} Hz`, async () => {
    const pass = (8 * 3675 * rate) / 44100;
    const seamless = await soundOf(SONG, { seamless: true, rate });
    assert.equal(seamless[0].length, pass);
    const twice = seamless.map((samples) => Float32Array.from([...samples, ...samples]));
    const steady = (await soundOf(SONG, { loops: 14, rate })).map((samples) =>
      samples.subarray(12 * pass, 14 * pass),
    );
    assert.ok(snr(steady, twice) > 70, `${snr(steady, twice)}`);
    assert.ok(peak(seamless[0].subarray(0, 1000)) > 0.05, 'tails ring into its start');
  });
}

test('where no two passes are alike, its end still leads into its start', async () => {
  const drone = sonant({ env_sustain: 200000, osc1_oct: 6, fx_pan_freq: 3, fx_pan_amt: 255 });
  const [samples] = await soundOf([1000, [[drone, [1], [[135]]]], { patternRows: 7 }], {
    seamless: true,
  });
  const steps = samples.map((x, i) => x - samples.at(i - 1));
  assert.ok(Math.abs(steps[0]) <= peak(steps.subarray(1, -300)) * 1.01);
  assert.ok(peak(steps) < 2 * peak(steps.subarray(1, -300)));
});

test('it streams and seeks as it renders', async () => {
  const whole = await soundOf(SONG, { seamless: true });
  assertSameSound(await readInBlocks(SONG, [100, 1, 777], { seamless: true }), whole);
  const reader = await stream(SONG, { seamless: true });
  reader.seek(reader.frames - 100);
  const end = [new Float32Array(100)];
  reader.read(end);
  assert.ok(snr([whole[0].subarray(-100)], end) > 100);
});

test('any piece with a loop can be seamless, and one without says so', async () => {
  const tune = readFileSync(examplePath('opl2/chime.opl2'));
  const [once, twice] = await Promise.all([1, 2].map((loops) => stream(tune, { loops })));
  const { frames } = await stream(tune, { seamless: true });
  assert.ok(Math.abs(frames - (twice.frames - once.frames)) <= 1);
  assert.equal((await stream(OPL2_SINE, { seamless: true })).frames, 4 * 5513);
  const bell = readFileSync(examplePath('synthdef/bell.scsyndef'));
  await assertRefused(render(bell, { seamless: true }), 'unsupported', /no loop/);
  await assertRefused(render(SONG, { seamless: true, loops: 2 }), 'option', /takes no loops/);
});

test('the command writes a file for each track that has steps', async () => {
  const folder = scratchFolder();
  const [input, output] = ['song.json', 'stems'].map((name) => join(folder, name));
  writeFileSync(input, JSON.stringify(SONG));
  const run = kilotone(['render', input, '--stems', '--seamless', '-o', output]);
  assert.deepEqual([run.status, run.stderr], [0, '']);
  const names = readdirSync(output).sort();
  assert.deepEqual(names, ['01-Lead_1.wav', '03-jagex.wav']);
  const { stems } = await render(SONG, { stems: true, seamless: true });
  names.forEach((name, i) => {
    assert.ok(readFileSync(join(output, name)).equals(toWav(stems[i])), name);
  });

  const refused = kilotone(['render', examplePath('jagex/coin.synth'), '--stems', '-o', output]);
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /coin.synth: only a song has stems/);
});
