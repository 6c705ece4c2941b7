import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { FORMAT_VGM, KIND_RETRO } from '../../js/core/abi.js';
import { convert, info, load, render } from '../../js/index.js';
import { assertSameSound, cents, peak, pitchOf, readInBlocks, rms } from '../support/audio.js';
import { kilotone, ROOT, scratchFolder } from '../support/command.js';
import { runNative } from '../support/native.js';
import { instrument, run, script } from './scripts.js';

const EXAMPLE = join(ROOT, 'examples/retro/night-drive.retro');
const data = readFileSync(EXAMPLE);

test('F 91355 sounds an A4', async () => {
  const sine = instrument({ op0: { attack: 15 }, op1: { attack: 0, sustain: 15 } });
  const { rate, channels } = await render(script(`0 61 60 ${sine} 91355 n`));
  assert.equal(channels[0].length, Math.floor((61 * 49716) / 60));
  assert.ok(Math.abs(cents(pitchOf(channels[0].subarray(0, rate), rate), 440)) < 3.5);
});

test('a script with no events is an empty piece', async () => {
  assert.deepEqual((await render(script(''))).channels, [new Float32Array(0)]);
});

test('the example sounds in every second, with headroom and without warnings', async () => {
  const piece = await load(data);
  assert.deepEqual(piece.warnings, []);
  const { rate, channels } = await render(piece);
  assert.ok(peak(channels[0]) < 0.95);
  for (let second = 0; second < 17; second++) {
    assert.ok(rms(channels[0].subarray(second * rate, (second + 1) * rate)) > 0.02, `${second} s`);
  }
});

test('streamed, converted or played natively through the ABI, a script sounds the same', async () => {
  const { channels } = await render(data);
  assertSameSound(await readInBlocks(data, [128, 1, 5000]), channels);
  assertSameSound((await render(await convert(data, 'opl2'))).channels, channels);
  const { bytes } = runNative({ kind: KIND_RETRO, data }, { frames: 100000 });
  assertSameSound([new Float32Array(bytes.buffer)], [channels[0].subarray(0, 100000)]);
  assert.deepEqual(
    await convert(data, 'vgm'),
    runNative({ kind: KIND_RETRO, data }, { format: FORMAT_VGM }).bytes,
  );
});

test('a script whose output is over the limit of input still plays, and warns once', async () => {
  const every = (graph, names) => Object.fromEntries(names.map((name) => [name, graph]));
  const operator = every('=g', ['amp', 'fscale', 'decay', 'release', 'wave']);
  const voice = instrument({ op0: operator, op1: operator });
  const body = `1 0 2 graph 1 0 plane 1 3 plane end @g ${`0 50000 9 ${voice} x n `.repeat(9)}`;
  const piece = await load(script(body, 1024));
  assert.ok((await convert(piece, 'opl2')).length > 32 * 2 ** 20);
  assert.equal((await render(piece, { seconds: 0.25 })).channels[0].length, 49716 / 4);
  assert.equal(piece.warnings.length, 1);
});

test('info counts what a script holds', async () => {
  const voice = instrument({ op0: { amp: '=g' } });
  const text = script(`0 9 sgraph end @g 0 90 9 ${voice} x n 0 2 1 0 r 2 2 1 0 r`);
  const { states } = run(await convert(text, 'opl2'));
  assert.deepEqual(await info(text), {
    kind: 'retro',
    seconds: 1.5,
    frames: 74574,
    rate: 49716,
    channels: 1,
    controlRate: 60,
    cycles: 90,
    melodicEvents: 1,
    rhythmEvents: 2,
    instruments: 1,
    graphs: 1,
    writes: states.reduce((sum, { writes }) => sum + writes, 0),
    warnings: [],
  });
});

test('the command converts a script, and passes on errors and warnings', () => {
  const output = join(scratchFolder(), 'out.opl2');
  assert.equal(kilotone(['convert', EXAMPLE, '-o', output]).status, 0);
  assert.equal(run(readFileSync(output, 'utf8')).cycles, 1216);

  const wrong = kilotone(['info', '-'], { input: script('0 4 2 =piano x n') });
  assert.equal(wrong.status, 1);
  assert.match(wrong.stderr, /line 3: piano is not declared\n$/);

  const mixed = instrument({ op0: { amod: 1 }, op1: { amod: 2 } });
  const warned = kilotone(['convert', '-', '-o', output], { input: script(`0 4 2 ${mixed} x n`) });
  assert.equal(warned.status, 0);
  assert.match(warned.stderr, /^[^\n]*warning: cycle 0: amod is 1 [^\n]*\n$/);
});
