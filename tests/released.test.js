// What has been released must keep working. Lists here may grow, but nothing may leave or change.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import * as full from 'kilotone';
import * as small from 'kilotone/sonant';
import * as abi from '../js/core/abi.js';
import { runtime } from '../js/core/full.js';
import { Reader, readAll } from '../js/core/reader.js';
import { assertSameSound, rms } from './support/audio.js';
import { kilotone, ROOT } from './support/command.js';
import { sonant } from './support/songs.js';

const words = (text) => text.trim().split(/\s+/);
const header = readFileSync(join(ROOT, 'wasm/kilotone.h'), 'utf8').replace(/\/\/.*/g, '');

test('exported names', async () => {
  assert.deepEqual(
    Object.keys(full),
    words(`KilotoneError convert createPlayer info load loadAll pack render renderBuffer stream
      synthdefControls synthdefInstrument toLink toWav`),
  );
  assert.deepEqual(
    Object.keys(small),
    words('KilotoneError createPlayer load render renderBuffer stream'),
  );
  const reader = await full.stream(sonant());
  for (const name of words('rate channels frames position read seek close set release start'))
    assert.ok(name in reader, name);
});

test('commands and flags', () => {
  const flags = {
    render:
      'output format rate seconds loops note hold set def variant input pick as all tick-rate bank grid buffer seamless stems',
    convert: 'output to pick as tick-rate bank grid buffer',
    link: 'base listen pl-synth soundbox pick as tick-rate bank grid buffer',
    pack: 'output target name module stream sliced smallest vary rate seconds loops note hold set def variant pick as all tick-rate bank grid buffer seamless',
    info: 'json pick as all tick-rate bank grid buffer',
    tracker: 'path',
  };
  for (const [command, names] of Object.entries(flags)) {
    const listed = kilotone([command, '--help']).stdout.match(/(?<=^ {2}.{3} --)[\w-]+/gm);
    for (const name of words(names)) assert.ok(listed.includes(name), `${command} --${name}`);
  }
});

test("the ABI's functions", () => {
  const declarations = header
    .match(/^[a-z][\w *]+kt_\w+\([^;]*/gm)
    .map((line) => line.replace(/\s+/g, ' ').replace(/ ?\w+(?=[,)])/g, ''));
  const opening = 'void *, uint32_t, uint32_t, const void *, uint32_t, const double *, uint32_t';
  assert.deepEqual(declarations, [
    `uint32_t kt_open(${opening})`,
    'uint32_t kt_read(void *, float *, float *, uint32_t)',
    'void kt_seek(void *, double)',
    'uint32_t kt_prepare(void *)',
    'uint32_t kt_send(void *, uint32_t, uint32_t, double)',
    'void kt_feed(void *, const float *, const float *, uint32_t)',
    'double kt_get(void *, uint32_t, uint32_t)',
    `uint32_t kt_convert(${opening}, uint32_t)`,
    'const uint8_t *kt_output(void *)',
    'const char *kt_message(void *)',
  ]);
  const module = new WebAssembly.Module(readFileSync(join(ROOT, 'build/full.wasm')));
  const exported = WebAssembly.Module.exports(module).map(({ name }) => name);
  assert.deepEqual(
    exported.filter((name) => name.startsWith('kt_') && name !== 'kt_pack_play').sort(),
    declarations.map((line) => /kt_\w+/.exec(line)[0]).sort(),
  );
  assert.deepEqual(WebAssembly.Module.imports(module), []);
});

test("the ABI's numbers, in C and in JS", () => {
  const counted = (prefix, names) => words(names).map((name, i) => [prefix + name, i]);
  const numbers = Object.fromEntries([
    ...counted('KIND_', 'SONG JAGEX OPL2 RETRO SYNTHDEF ZZFX SOUNDBOX'),
    ...counted(
      'SET_',
      'RATE LOOPS LOOP_START LOOP_END EIGHT_BIT TICK_RATE DEF VARIANT VOICES SEAMLESS TRACK GRADUAL LAST_TRACK',
    ),
    ...counted('DO_', 'TRACK_GAIN METER RELEASE START'),
    ...counted(
      'GET_',
      'STATUS OUTPUT_LENGTH RATE CHANNELS FRAMES POSITION LOOP_START LOOP_END TRACK_PEAK SOUNDING MEMO MISSING_BUFFER EFFORT',
    ),
    ...counted('FORMAT_', 'INFO OPL2 VGM READY'),
    ['SET_CONTROL', 65536],
    ['DO_CONTROL', 65536],
  ]);
  const statuses = Object.fromEntries(counted('', 'OK INVALID TRUNCATED UNSUPPORTED LIMIT SYNTAX'));
  const inHeader = [...header.matchAll(/KT_(\w+) = (\d+)/g)].map(([, name, value]) => [
    name,
    Number(value),
  ]);
  assert.deepEqual(Object.fromEntries(inHeader), { ...numbers, ...statuses });
  assert.deepEqual({ ...abi }, numbers);
});

const songFixture = (name) => readFileSync(join(ROOT, 'tests/fixtures/songs', name));

/** A file may leave out a pattern's last rows, if they are empty. */
function padded(song) {
  const rows = song[2].patternRows ?? 32;
  for (const pattern of song[1].flatMap(([, , patterns]) => patterns))
    pattern.push(...Array(rows - pattern.length).fill(0));
  return song;
}

for (const version of ['v1', 'v2']) {
  test(`a song file of ${version} opens whole, and every track sounds`, async () => {
    const text = songFixture(`${version}.json`);
    const { song, warnings } = await full.load(text);
    assert.deepEqual([song, warnings], [padded(JSON.parse(text)), []]);
    for (const { channels, track } of (await full.render(song, { seconds: 2, stems: true })).stems)
      assert.ok(rms(channels[0]) > 0.003, `track ${track}`);
  });

  test(`a song image of ${version} sounds as its song does`, async () => {
    const data = songFixture(`${version}.image`);
    const stream = await runtime.open({ kind: abi.KIND_SONG, data, settings: [] });
    const { channels } = await full.render(songFixture(`${version}.json`));
    assert.equal(data[0], Number(version[1]));
    assertSameSound(readAll(new Reader(runtime, stream)).channels, channels);
  });
}

test('a link of version 2 opens whole', async () => {
  const { song } = await full.load(songFixture('v2.link'));
  assert.deepEqual(song, padded(JSON.parse(songFixture('v2.json'))));
});

test("the package's files, and the player's members", async () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, 'package.json')));
  for (const name of words(
    `sonant worklet.js kilotone.global.js sonant.global.js tracker.html kilotone.h song.schema.json
    kilotone-player.js`,
  ))
    assert.ok(exports[`./${name}`], name);
  const { Player } = await import('../js/player/player.js');
  const members = `state position duration peaks volume musicVolume effectsVolume play replace seek pause
    stop mute solo playEffect playNote stopEffects pauseEffects resumeEffects dispose addEventListener`;
  for (const name of words(members)) assert.ok(name in Player.prototype, name);
});
