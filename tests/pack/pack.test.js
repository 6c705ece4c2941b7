// The packer as people meet it: in the library, as a command, and in a browser.

import assert from 'node:assert/strict';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { deflateRawSync } from 'node:zlib';
import { pack, render } from '../../js/index.js';
import { TIMED_LOG } from '../opl2/files.js';
import { assertRefused, assertSameSound, rms, snr } from '../support/audio.js';
import { eventually, launchChromium, PATIENCE_MS } from '../support/browser.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { audioContext, playPacked } from '../support/packed.js';
import { PIECES } from '../support/pieces.js';
import { examplePath, pattern, sonant } from '../support/songs.js';

const folder = scratchFolder();
const PATTERNS = [pattern({ 0: 147, 8: 150 }), pattern({ 4: 140, 30: 152 })];
const SONG = [
  700,
  [
    [sonant({ fx_delay_time: 3, fx_delay_amt: 90 }), [1, 2, 1], PATTERNS],
    [sonant({ osc1_oct: 7 }), [2, 1], PATTERNS],
    [sonant({ osc1_oct: 9 }), [1], PATTERNS],
  ],
  { loop: 32, title: '</script><!--' },
];

async function assertPlays(audio, source, options) {
  const ratio = snr((await render(source, options)).channels, (await audio).channels);
  assert.ok(ratio >= 45, `${ratio} dB`);
}

for (const target of ['js', 'wasm']) {
  test(`${target}: the index picks a piece, and the first is the default`, async () => {
    const { code } = await pack([SONG, PIECES.instrument], { target, name: 'tunes' });
    await assertPlays(playPacked(code, undefined, 'tunes'), SONG);
    await assertPlays(playPacked(code, 1, 'tunes'), PIECES.instrument);
  });

  test(`${target}: the options are those of a render`, async () => {
    for (const [source, options] of [
      [sonant(), { note: 160 }],
      [SONG, { loops: 3 }],
      [SONG, { seconds: 0.5 }],
      [PIECES.instrument, { seconds: 1 }],
    ]) {
      const { code } = await pack(source, { ...options, target });
      await assertPlays(playPacked(code), source, options);
    }
  });

  test(`${target}: a module exports the function`, async () => {
    const { code } = await pack(SONG, { target, module: true, name: 'music' });
    const exported = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    assert.equal(exported.default, exported.music);
    await assertPlays(exported.music(audioContext), SONG);
  });

  test(`${target}: a song with no length gives one silent frame`, async () => {
    const { channels } = await playPacked((await pack([5000, []], { target })).code);
    assert.deepEqual(channels, [new Float32Array(1), new Float32Array(1)]);
  });
}

test('the target is js where it can be, and the size is that in a zip', async () => {
  const packed = await pack(SONG);
  assert.equal(packed.target, 'js');
  assert.ok(Math.abs(packed.deflatedBytes - deflateRawSync(packed.code).length) < 8);
  assert.equal((await pack([SONG, TIMED_LOG])).target, 'wasm');
  assert.equal((await pack(SONG, { rate: 22050 })).target, 'wasm');
});

test('what cannot be packed is refused, with the cause', async () => {
  const js = { target: 'js' };
  await assertRefused(pack([SONG, TIMED_LOG], js), 'unsupported', /^piece 2: .*CSM.*--target wasm/);
  await assertRefused(pack(SONG, { ...js, rate: 22050 }), 'unsupported', /resampled.*wasm/);
  await assertRefused(pack(SONG, { rate: 1000 }), 'option', /AudioBuffer/);
  await assertRefused(pack(SONG, { loops: Infinity }), 'limit', /never ends/);
  await assertRefused(pack(SONG, { target: 'c' }), 'option', /js or wasm/);
  await assertRefused(pack([]), 'empty', /nothing/);
  for (const name of ['', '1a', 'a-b', 'class', 'Math', 'top', 'a;alert(1)', 7]) {
    await assertRefused(pack(SONG, { name }), 'option', /^name is/);
  }
});

test('a signal stops the work', async () => {
  const stopper = new AbortController();
  const packing = pack(SONG, { target: 'wasm', loops: 1000, signal: stopper.signal });
  setTimeout(() => stopper.abort(), 1);
  await assert.rejects(packing, { name: 'AbortError' });
});

test('the command writes the script and reports its size', async () => {
  const [coin, output] = [examplePath('jagex/coin.synth'), join(folder, 'out.js')];
  const refused = kilotone(['pack', coin, '-o', output, '--target', 'js', '--rate', '8000']);
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /coin\.synth: .*--target wasm/);
  assert.equal(kilotone(['pack', coin, '-o', output, '--name', 'a b']).status, 2);
  assert.equal(existsSync(output), false);

  const { status, stderr } = kilotone(['pack', '-', coin, '-o', output], {
    input: JSON.stringify(SONG),
  });
  assert.equal(status, 0, stderr);
  const code = readFileSync(output, 'utf8');
  assert.match(stderr, new RegExp(`js, ${code.length.toLocaleString('en')} bytes, .* deflated`));
  assertSameSound((await playPacked(code, 1)).channels, (await render(PIECES.jagex)).channels);
  writeFileSync(output, `const song = ${JSON.stringify(SONG)};`);
  assert.equal(kilotone(['pack', output, '-o', output]).status, 2);
});

test('in Chromium, from file://', async (t) => {
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));

  await t.test('a packed file plays from inside a script element', async () => {
    for (const [source, target] of [
      [SONG, 'js'],
      [SONG, 'wasm'],
      [PIECES.mixed, 'wasm'],
    ]) {
      const { code } = await pack(source, { target });
      assert.doesNotMatch(code, /<\/|<!|<script|[^\n -~]/i);
      const path = join(folder, 'inline.html');
      writeFileSync(path, `<script>${code}</script>`);
      await page.goto(pathToFileURL(path).href);
      const [length, level] = await page.evaluate(async () => {
        const left = (await song(new AudioContext())).getChannelData(0);
        return [left.length, Math.sqrt(left.reduce((sum, x) => sum + x * x, 0) / left.length)];
      });
      const [expected] = (await render(source)).channels;
      assert.equal(length, expected.length);
      assert.ok(Math.abs(level / rms(expected) - 1) < 0.001);
    }
  });

  await t.test('the example game plays its music, a jump and a crash', async () => {
    await page.goto(pathToFileURL(examplePath('game/index.html')).href);
    await page.evaluate(() => {
      // Whether each piece that the game asks for has given a sound, in their order.
      window.played = [];
      const [own, { connect }] = [sound, AudioNode.prototype];
      window.sound = (context, index) => {
        const node = own(context, index);
        played.push({ index, node });
        return node;
      };
      AudioBufferSourceNode.prototype.connect = function (node) {
        node.sounds ||= this.buffer.getChannelData(0).some(Boolean);
        return connect.call(this, node);
      };
      Math.random = () => 0.9; // only rocks
    });
    // In one task, so that the run cannot end between them.
    await page.evaluate(() =>
      [1, 2].map(() => dispatchEvent(new KeyboardEvent('keydown', { code: 'Space' }))),
    );
    await page.getByText('Crashed').waitFor({ timeout: PATIENCE_MS });
    await eventually(async () => {
      const heard = await page.evaluate(() =>
        played.map(({ index, node }) => node.sounds && index),
      );
      assert.deepEqual(heard, [0, 1, 3]);
    });
  });
  assert.deepEqual(errors, []);
});
