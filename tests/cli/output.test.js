// What the command may replace, and the ways in which it writes.

import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, linkSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { convert, pack, render, toWav } from '../../js/index.js';
import { cents, noteHertz, pitchOf } from '../support/audio.js';
import { eventually } from '../support/browser.js';
import { CLI, kilotone, scratchFolder } from '../support/command.js';
import { BUSY_SONG, examplePath, sonant } from '../support/songs.js';

const BLIP = JSON.stringify(sonant());
const WAV = Buffer.from(toWav(await render(sonant())));
const SONG_JS = await convert(BUSY_SONG, 'js');
const PACKED = (await pack(BUSY_SONG)).code;
const GAME = `${SONG_JS}\nstartGame(song);\n`;

function place(files = {}) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries({ 'blip.json': BLIP, ...files }))
    writeFileSync(join(cwd, name), content);
  const env = { ...process.env, NODE: process.execPath, CLI };
  return {
    cwd,
    run: (line, options) => kilotone(line.split(' '), { cwd, ...options }),
    shell: (line) =>
      spawnSync('sh', ['-c', `"$NODE" "$CLI" ${line}`], { cwd, env, encoding: 'utf8' }),
    read: (name) => readFileSync(join(cwd, name)),
    list: (folder = '') => readdirSync(join(cwd, folder)).sort(),
  };
}

test('an input is never written over, by any name or flag', () => {
  const files = {
    'game.js': GAME,
    'in.wav': WAV,
    'echo.scsyndef': readFileSync(examplePath('synthdef/echo.scsyndef')),
  };
  const { cwd, shell, read } = place({ ...files, 'in.json': BLIP });
  linkSync(join(cwd, 'blip.json'), join(cwd, 'twin.json'));
  for (const line of [
    'convert game.js -o ./game.js',
    'convert - -o game.js < game.js',
    'convert blip.json -o twin.json',
    'render echo.scsyndef --input in.wav -o in.wav',
    'render blip.json in.json --input in.wav -o .',
  ]) {
    const { status, stderr } = shell(line);
    assert.match(stderr, /it is an input/, line);
    assert.equal(status, 2);
  }
  for (const [name, content] of Object.entries(files))
    assert.deepEqual(read(name), Buffer.from(content));
});

test('a file of another sort is left alone', () => {
  for (const [command, name, content] of [
    ['render', 'a.json', BLIP],
    ['render', 'notes', 'Buy milk'],
    ['convert', 'game.js', GAME],
    ['convert', 'sounds.js', `const jump = ${BLIP}, coin = ${BLIP};`],
    ['convert', 'sound.js', PACKED],
    [
      'convert',
      'package.json',
      '{"name": "game", "sizes": [8, 0, 0, 1, 160, 1, 8, 7, 0, 1, 90, 3, 0, 3600, 0, 1400]}',
    ],
    ['convert', 'main.h', 'int main(void);'],
    ['convert --to json', 'a.wav', WAV],
    ['pack', 'song.js', SONG_JS],
    ['pack', 'game.js', `${PACKED.trim()}\nsong(new AudioContext);\n`],
    ['pack', 'game.min.js', `${PACKED.trim()};onclick=e=>song(new AudioContext)`],
  ]) {
    const { run, read, list } = place({ [name]: content });
    const { status, stderr } = run(`${command} blip.json -o ${name}`);
    assert.match(stderr, new RegExp(`^kilotone: ${name}: it exists and is not `));
    assert.deepEqual([status, read(name), list().length], [2, Buffer.from(content), 2]);
  }
});

test('an earlier output, a damaged piece or a placeholder is replaced', async () => {
  const coin = readFileSync(examplePath('jagex/coin.synth'));
  for (const [command, name, content] of [
    ['render', 'sound', WAV.subarray(0, 100)],
    ['convert', 'a.json', JSON.stringify(BUSY_SONG)],
    ['convert', 'b.json', '[5513, [[[], [1], [[999'],
    ['convert', 'a.js', `// By me (2024)\nexport ${SONG_JS}`],
    ['convert', 'a.h', await convert(BUSY_SONG, 'h')],
    ['convert', 'b.h', await convert(coin, 'h')],
    ['pack', 'a.js', PACKED],
    ['pack', 'b.js', (await pack([coin], { module: true, name: 'coin' })).code],
    ['pack', 'c.js', '// The build writes this.\n'],
  ]) {
    const { run, read } = place({ [name]: content });
    assert.equal(run(`${command} blip.json -o ${name}`).status, 0, name);
    assert.notDeepEqual(read(name), Buffer.from(content));
  }
});

test('pack can replace what it wrote with any of its switches', () => {
  const { run } = place({ 'song.json': JSON.stringify(BUSY_SONG) });
  const switches = run('pack --help').stdout.match(/--[\w-]+(?= {2})/g);
  assert.ok(switches.includes('--module'));
  for (const flag of [...switches, '--target js']) {
    const { status, stderr } = run(`pack song.json -o sound.js ${flag}`);
    assert.equal(status, 0, stderr);
  }
});

test('a read-only file is left alone', () => {
  const { cwd, run, read } = place({ 'kept.wav': 'kept' });
  chmodSync(join(cwd, 'kept.wav'), 0o444);
  const { status, stderr } = run('render blip.json -o kept.wav');
  assert.deepEqual(
    [status, stderr, `${read('kept.wav')}`],
    [1, 'kilotone: kept.wav: it is read-only\n', 'kept'],
  );
});

test('output goes to the end of a file where the shell asked for that', async () => {
  const { shell, read } = place({ 'all.js': GAME });
  const ways = ['/dev/stdout >> all.js', '/dev/fd/3 3>> all.js', '- >> all.js'];
  for (const way of ways) assert.equal(shell(`pack blip.json -o ${way}`).status, 0);
  assert.equal(`${read('all.js')}`, GAME + (await pack([sonant()])).code.repeat(ways.length));
});

test('ffmpeg makes the formats that are not WAV', () => {
  const { cwd, run, list } = place({ 'tone.json': JSON.stringify(sonant({ env_sustain: 30000 })) });
  const codecs = { mp3: 'mp3', ogg: 'vorbis', opus: 'opus', flac: 'flac', M4A: 'aac' };
  for (const [extension, codec] of Object.entries(codecs)) {
    const { status, stderr } = run(`render tone.json --rate 49716 -o a:b.${extension}`);
    assert.deepEqual([status, stderr], [0, '']);
    const decoding = `-i file:a:b.${extension} -ss 0.1 -t 0.4 -ac 1 -ar 44100 -f f32le -`;
    const { stdout, stderr: facts } = spawnSync('ffmpeg', decoding.split(' '), { cwd });
    assert.match(`${facts}`, new RegExp(`Audio: ${codec}`));
    const pitch = pitchOf(new Float32Array(new Uint8Array(stdout).buffer), 44100);
    assert.ok(Math.abs(cents(pitch, noteHertz(147))) < 5, `${extension}: ${pitch} Hz`);
  }
  assert.equal(list().length, 7);
});

test('an ffmpeg that is missing or fails is named, and no file is left', () => {
  const { run, list, read } = place({ 'a.mp3': 'old' });
  const PATH = scratchFolder();
  const refusal = () => {
    const { status, stderr } = run('render blip.json --seconds 9 -o a.mp3', { env: { PATH } });
    assert.deepEqual([status, list(), `${read('a.mp3')}`], [1, ['a.mp3', 'blip.json'], 'old']);
    return stderr;
  };
  assert.match(refusal(), /^kilotone: a.mp3: .mp3 needs ffmpeg, which is not installed/);
  writeFileSync(join(PATH, 'ffmpeg'), '#!/bin/sh\necho Unknown encoder >&2; exit 1', {
    mode: 0o755,
  });
  assert.equal(refusal(), 'kilotone: a.mp3: ffmpeg failed: Unknown encoder\n');
});

/** Starts the command after some code, in each of its threads. */
function withPreload(cwd, code, line) {
  writeFileSync(join(cwd, 'preload.cjs'), code);
  return [process.execPath, ['-r', './preload.cjs', CLI, ...line.split(' ')], { cwd }];
}

test('Ctrl-C ends a batch while its pieces are still opening', async (t) => {
  const { cwd, list } = place({ 'other.json': BLIP });
  // A thread that starts the core says so, and then never gets any further.
  const stuck = `WebAssembly.instantiate = () => { require('fs').writeFileSync('stuck', ''); for (;;); }`;
  const child = spawn(...withPreload(cwd, stuck, 'render blip.json other.json -o out'));
  t.after(() => child.kill('SIGKILL'));
  await eventually(() => assert.ok(list().includes('stuck')));
  child.kill('SIGINT');
  await eventually(() => assert.equal(child.signalCode, 'SIGINT'));
  assert.deepEqual(list('out'), []);
});

test('Ctrl-C ends ffmpeg too, and leaves no file', async () => {
  const { cwd, list } = place();
  const child = spawn(
    process.execPath,
    [CLI, ...'render blip.json --seconds 3600 -o a.mp3'.split(' ')],
    { cwd },
  );
  await eventually(() => assert.ok(readFileSync(join(cwd, list()[0])).length > 1000));
  child.kill('SIGINT');
  assert.deepEqual([await once(child, 'exit'), list()], [[null, 'SIGINT'], ['blip.json']]);
});

const AS_WINDOWS = "Object.defineProperty(process, 'platform', { value: 'win32' });";

test('on Windows, wildcards are expanded', () => {
  const { cwd, list } = place({ 'A (1).JSON': BLIP, '.hidden.json': BLIP, 'b.jsonl': '' });
  mkdirSync(join(cwd, 'sfx'));
  writeFileSync(join(cwd, 'sfx/c1.txt'), BLIP);
  const { status, stderr } = spawnSync(
    ...withPreload(cwd, AS_WINDOWS, 'render *.json s*/c?.txt *.snt -o out'),
  );
  assert.deepEqual([status, `${stderr}`], [1, 'kilotone: *.snt: no such file or directory\n']);
  assert.deepEqual(list('out'), ['A (1).wav', 'blip.wav', 'c1.wav']);
});

test('on Windows, a rename that is refused at first is tried again', () => {
  const { cwd, read } = place();
  const busy = `${AS_WINDOWS}
    const fs = require('fs');
    const { renameSync } = fs;
    let tries = 0;
    fs.renameSync = (...paths) => {
      if (++tries <= 3) throw Object.assign(Error('held'), { code: 'EPERM', errno: -1 });
      renameSync(...paths);
    };
    require('module').syncBuiltinESMExports();`;
  execFileSync(...withPreload(cwd, busy, 'render blip.json -o a.wav'));
  assert.deepEqual(read('a.wav'), WAV);
});
