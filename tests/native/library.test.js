// The static library and the single header, with what `convert` exports.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { SET_LOOPS } from '../../js/core/abi.js';
import { convert, render, toWav } from '../../js/index.js';
import { assertSameSound, snr } from '../support/audio.js';
import { ROOT, scratchFolder } from '../support/command.js';
import { PIECES } from '../support/pieces.js';
import { sonant } from '../support/songs.js';

const folder = scratchFolder();
const program = join(folder, 'program');
const WARNINGS = ['-Wall', '-Wextra', '-Werror', `-I${folder}`, '-Idist'];
const LIBRARY = ['-x', 'none', 'build/libkilotone.a', '-lm'];
const IMPLEMENTATION = ['-DKILOTONE_IMPLEMENTATION', '-fsyntax-only'];

const attempt = (command, args, input) =>
  spawnSync(command, args, { cwd: ROOT, input, maxBuffer: 2 ** 30 });

function run(command, args, input) {
  const { status, stdout, stderr, error } = attempt(command, args, input);
  assert.equal(status, 0, `${error ?? stderr}`);
  return stdout;
}

async function build(source, compiler, args) {
  writeFileSync(join(folder, 'song.h'), await convert(source, 'h'));
  run(compiler, [...WARNINGS, ...args, '-o', program]);
}

async function assertAgrees(source, isExact, options = {}, setting = []) {
  const { channels: expected } = await render(source, options);
  const bytes = run(program, [expected[0].length + 1, ...setting].map(String));
  const samples = new Float32Array(new Uint8Array(bytes).buffer);
  const channels = expected.map((_, at) => samples.filter((_, i) => i % expected.length === at));
  if (isExact) assertSameSound(channels, expected);
  else assert.ok(snr(expected, channels) >= 100);
}

for (const [name, source] of Object.entries(PIECES)) {
  test(`native and WASM agree, and the example writes the same WAV: ${name}`, async () => {
    await build(source, 'cc', ['tests/native/floats.c', ...LIBRARY]);
    await assertAgrees(source, /jagex|opl2|retro|imf/.test(name));

    await build(source, 'cc', ['examples/c/wav.c', ...LIBRARY]);
    run(program, [join(folder, 'out.wav')]);
    const actual = readFileSync(join(folder, 'out.wav'));
    const expected = Buffer.from(toWav(await render(source)));
    assert.deepEqual(actual.subarray(0, 44), expected.subarray(0, 44));
    assert.equal(actual.length, expected.length);
    for (let at = 44; at < actual.length; at += 2) {
      assert.ok(Math.abs(actual.readInt16LE(at) - expected.readInt16LE(at)) <= 1, `byte ${at}`);
    }
  });
}

test("plain Sonant pieces are exported as pl_synth's structs, and the rest as a kt_piece", async () => {
  assert.match(await convert(PIECES.song, 'h'), /^pl_synth_song_t song/);
  assert.match(await convert(PIECES.instrument, 'h'), /^pl_synth_sound_t sound/);
  assert.match(await convert(PIECES.mixed, 'h'), /^kt_piece song/m);
});

test('exports open under the sanitizers, with settings, and a wrong struct is refused', async () => {
  const objects = readdirSync(join(ROOT, 'wasm'), { recursive: true })
    .filter((path) => path.endsWith('.c') && !/^(pack|small)/.test(path))
    .map((path) => `build/sanitized/wasm/${path.replace(/c$/, 'o')}`);
  const args = ['-fsanitize=address,undefined', 'tests/native/floats.c', ...objects, '-lm'];
  for (const source of [PIECES.song, PIECES.instrument, PIECES.imf]) {
    await build(source, 'cc', args);
    await assertAgrees(source, false, { rate: 8000 }, [0, 8000]);
  }
  writeFileSync(join(folder, 'song.h'), 'pl_synth_sound_t sound = {.note = 147};');
  run('cc', [...WARNINGS, ...args, '-o', program]);
  assert.match(`${attempt(program, ['1']).stderr}`, /^the song image is damaged$/);
});

for (const [c, cpp] of [
  ['gcc', 'g++'],
  ['clang', 'clang++'],
]) {
  test(`${c} takes the implementation with no warning, beside a program's own names`, () => {
    const own = 'int resampler, convolve, SONANT_SINE, SONANT_SILENCE;';
    const text = `${own}\n#include "kilotone.h"\n#include "kilotone.h"\n${own}`;
    run(c, [...WARNINGS, ...IMPLEMENTATION, '-x', 'c', '-'], text);
  });

  test(`${cpp} can use the library, and is told where the implementation goes`, async () => {
    await build(PIECES.mixed, cpp, ['-x', 'c++', 'tests/native/floats.c', ...LIBRARY]);
    await assertAgrees(PIECES.mixed, false);
    await build(PIECES.song, cpp, ['-x', 'c++', 'tests/native/floats.c', ...LIBRARY]);
    await assertAgrees(PIECES.song, false);
    const { stderr } = attempt(cpp, [...IMPLEMENTATION, '-x', 'c++', 'dist/kilotone.h']);
    assert.match(`${stderr}`, /in a \.c file/);
  });
}

test('MinGW builds the example for Windows', async () => {
  writeFileSync(join(folder, 'song.h'), await convert(PIECES.mixed, 'h'));
  const args = ['-DKILOTONE_IMPLEMENTATION', 'examples/c/wav.c', '-o', `${program}.exe`];
  run('x86_64-w64-mingw32-gcc', [...WARNINGS, ...args]);
  assert.equal(readFileSync(`${program}.exe`, 'latin1').slice(0, 2), 'MZ');
});

test('the library defines only names of its own, and no data that can change', () => {
  const symbols = `${run('nm', ['--defined-only', 'build/libkilotone.a'])}`;
  assert.match(symbols, / T _?kt_open$/m);
  assert.deepEqual(symbols.match(/ ([A-Z] (?!_?kt_)|[bBC] ).*/g), null);
});

test('an exported lone note loops as in a render', async () => {
  for (const source of [sonant(), { engine: 'opl2' }]) {
    await build(source, 'cc', ['tests/native/floats.c', ...LIBRARY]);
    await assertAgrees(source, false, { loops: 3 }, [SET_LOOPS, 3]);
  }
});
