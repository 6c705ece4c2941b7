import assert from 'node:assert/strict';
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { load, render, toWav } from '../../js/index.js';
import { CLI, kilotone, ROOT, scratchFolder } from '../support/command.js';
import { BUSY_SONG, exampleSong, sonant } from '../support/songs.js';

const json = JSON.stringify(BUSY_SONG);
const wavOf = async (source, options) => Buffer.from(toWav(await render(source, options), options));
const SONG_WAV = await wavOf(BUSY_SONG);

/** A folder with song.json and the given files in it. */
function place(files = {}) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries({ 'song.json': json, ...files }))
    writeFileSync(join(cwd, name), content);
  return {
    cwd,
    run: (line, options) =>
      kilotone(Array.isArray(line) ? line : line.split(' '), { cwd, ...options }),
    read: (name) => readFileSync(join(cwd, name)),
    list: (folder = '') => readdirSync(join(cwd, folder)).sort(),
  };
}

test('render writes a WAV file in each format', async () => {
  const { run, read } = place();
  const [left, right] = (await render(BUSY_SONG, { rate: 22050 })).channels;
  const decoders = {
    u8: [1, 8, 44, (file, at) => (file[at] - 128) / 128],
    s16: [1, 16, 44, (file, at) => file.readInt16LE(at) / 32768],
    f32: [3, 32, 58, (file, at) => file.readFloatLE(at)],
  };
  for (const [format, [tag, bits, start, decode]] of Object.entries(decoders)) {
    const { status, stderr } = run(`render song.json -o out.wav --format ${format} --rate 22050`);
    assert.deepEqual([status, stderr], [0, '']);
    const file = read('out.wav');
    const fields = [
      file.readUInt32LE(4),
      file.readUInt16LE(20),
      file.readUInt32LE(24),
      file.readUInt16LE(34),
    ];
    assert.deepEqual(fields, [file.length - 8, tag, 22050, bits]);
    assert.equal(file.length, start + (left.length * bits) / 4);
    for (let i = 0; i < 2 * left.length; i += 101) {
      assert.ok(
        Math.abs(decode(file, start + (i * bits) / 8) - [left, right][i % 2][i >> 1]) <= 2 ** -bits,
      );
    }
  }
});

test('standard input, standard output, and links as arguments', () => {
  const { run } = place();
  assert.deepEqual(run('render - -o -', { input: json }).bytes, SONG_WAV);
  for (const flags of ['', ' --pl-synth', ' --base https://example.org/t.html#old']) {
    const link = run(`link song.json${flags}`).stdout.trim();
    assert.match(
      link,
      /^(file:.*tracker\.html|https:\/\/phoboslab\.org\/synth\/|https:\/\/example\.org\/t\.html)#[^#]+$/,
    );
    assert.deepEqual(run(['render', link, '-o', '-']).bytes, SONG_WAV);
  }
});

test('integer output clips with a warning, and never wraps', () => {
  const { run } = place({
    'loud.json': JSON.stringify(sonant({ env_master: 9000, osc1_waveform: 1 })),
  });
  const { bytes, stderr, status } = run('render loud.json -o -');
  assert.equal(status, 0);
  assert.match(stderr, /^kilotone: loud.json: warning: \d+ samples clip \(peak \+18.5 dB\)/);
  assert.deepEqual(
    new Set(new Int16Array(new Uint8Array(bytes.subarray(1044, 9044)).buffer)),
    new Set([32767, -32768]),
  );
  assert.equal(run('render loud.json -o - --format f32').stderr, '');
});

test('in a batch, bad inputs are named and the others are rendered', () => {
  const { run, read, list } = place({
    'bad.json': '[1,',
    'Song.js': json,
    'naïve #1 (x).txt': json,
  });
  const { status, stderr } = run([
    'render',
    'bad.json',
    'song.json',
    'gone.json',
    'Song.js',
    'naïve #1 (x).txt',
    '-o',
    'out',
  ]);
  assert.equal(status, 1);
  assert.deepEqual(stderr.trim().split('\n').sort(), [
    'kilotone: bad.json: the text is cut short: the [ at line 1, column 1 is not closed',
    'kilotone: gone.json: no such file or directory',
  ]);
  assert.deepEqual(list('out'), ['Song.js.wav', 'naïve #1 (x).wav', 'song.wav']);
  for (const name of list('out')) assert.deepEqual(read(`out/${name}`), SONG_WAV);
});

test('a folder renders whole', async () => {
  const notes = Array.from({ length: 60 }, (_, i) => 100 + i);
  const sounds = notes.map((note) => [
    `${note}.JSON`,
    JSON.stringify({ instrument: sonant(), note }),
  ]);
  const { run, read, list } = place({ ...Object.fromEntries(sounds), 'notes.md': 'no song' });
  assert.equal(run('render . -o out').status, 0);
  assert.equal(list('out').length, 61);
  for (const note of notes)
    assert.deepEqual(read(`out/${note}.wav`), await wavOf(sonant(), { note }));
});

test('odd file names work, and one that is not UTF-8 is named as such', () => {
  const names = ['#a b', '-ünï♪', 'new\nline', 'x'.repeat(250)];
  const { cwd, run, read } = place(Object.fromEntries(names.map((name) => [`${name}.JSON`, json])));
  writeFileSync(Buffer.concat([Buffer.from(cwd), Buffer.from('/caf\xe9.json', 'latin1')]), json);
  assert.match(run('render . -o out').stderr, /^kilotone: caf.\.json: its name is not UTF-8.*\n$/);
  for (const name of names) assert.deepEqual(read(`out/${name}.wav`), SONG_WAV);
});

test('a refusal leaves no file and spoils no old one', () => {
  const { run, read, list } = place({ 'old.wav': 'old', 'empty.json': '' });
  for (const [line, message] of [
    ['render empty.json -o old.wav', /^kilotone: empty.json: it is empty\n$/],
    ['render song.json -o old.wav --loops 9999', /song.json: .*one hour/],
    ['render song.json -o old.wav --seconds 3000 --rate 384000', /4 GiB/],
    ['render /dev/zero -o new.wav', /32 MiB/],
    [
      'render song.json -o nowhere/new.wav',
      /^kilotone: nowhere\/new.wav: no such file or directory\n$/,
    ],
    ['render https://example.org/song -o new.wav', /no song after a #/],
    ['convert song.json -o new.synth', /cannot be written as .synth/],
  ]) {
    const { status, stderr } = run(line);
    assert.match(stderr, message);
    assert.deepEqual(
      [status, list(), `${read('old.wav')}`],
      [1, ['empty.json', 'old.wav', 'song.json'], 'old'],
    );
  }
});

test('bad usage has status 2', () => {
  const { run, list } = place();
  for (const [line, message] of [
    [[], /no command/],
    ['play', /no command play/],
    ['render song.json', /needs -o/],
    ['render -o x.wav', /expected: kilotone render/],
    ['render song.json -o x.wav --speed 2', /--speed/],
    ['render song.json -o x.wav --format s24', /u8, s16, f32/],
    ['render song.json -o x.wav --rate fast', /--rate needs a number/],
    ['render song.json -o x.wav --rate 5', /--rate is 5/],
    ['render song.json -o x.wav --set freq', /NAME=VALUE/],
    ['render song.json song.json -o x.wav', /need a folder/],
    ['render song.json -o song.json', /is an input/],
    ['render song.json -o x.aiff', /the formats are/],
    ['render song.json song.json -o x.mp3', /need a folder/],
    ['render - - -o out', /only once/],
    ['convert song.json -o x.mp3', /the formats are/],
  ]) {
    const { status, stderr } = run(line);
    assert.match(stderr, message);
    assert.deepEqual([status, stderr.trim().split('\n').length, list()], [2, 1, ['song.json']]);
  }
});

test('an option that does not apply gets a warning', () => {
  assert.match(place().run('render song.json -o - --note 140').stderr, /--note does not apply/);
});

test('convert goes by the extension, in any case', async () => {
  const { run, read } = place();
  for (const name of ['a.json', 'a.JS', 'a.h']) {
    assert.equal(run(`convert song.json -o ${name}`).status, 0);
    assert.deepEqual((await load(read(name))).song, BUSY_SONG);
  }
  assert.match(run('convert song.json -o - --to h').stdout, /^pl_synth_song_t song = \{/);
});

test('info, help and version', () => {
  const { run } = place({ 'titled.json': JSON.stringify([...BUSY_SONG, { title: 'a\x1b[2Jb' }]) });
  const { kind, frames, bpm, tracks } = JSON.parse(run('info song.json --json').stdout);
  assert.deepEqual([kind, frames, bpm], ['song', (SONG_WAV.length - 44) / 4, 330.8]);
  assert.deepEqual(tracks[1], { engine: 'sonant', steps: 2, patterns: 1, notes: 10 });
  assert.match(run('info titled.json').stdout, /length: 4.105 s\n.*\ntitle: a\\u001b\[2Jb\n/);
  assert.match(run('--help').stdout, /render IN\.\.\. -o OUT/);
  assert.match(run('render --help').stdout, /--format u8\|s16\|f32/);
  assert.equal(
    run('--version').stdout.trim(),
    JSON.parse(readFileSync(join(ROOT, 'package.json'))).version,
  );
});

test('a link to a file is written through', () => {
  const { run, read, cwd } = place({ 'real.wav': 'old' });
  symlinkSync('real.wav', join(cwd, 'alias.wav'));
  run('render song.json -o alias.wav');
  assert.deepEqual(read('real.wav'), SONG_WAV);
});

test('a write that fails halfway leaves no file', () => {
  const { cwd, list, run } = place();
  const line = `ulimit -f 100; exec "${process.execPath}" "${CLI}" render song.json -o out.wav`;
  const { status, stderr } = spawnSync('sh', ['-c', line], { cwd });
  assert.deepEqual(
    [status, `${stderr}`, list()],
    [1, 'kilotone: out.wav: file too large\n', ['song.json']],
  );
  if (existsSync('/dev/full'))
    assert.match(run('render song.json -o /dev/full').stderr, /no space left/);
});

test('a closed pipe ends the command quietly', () => {
  const line = `"${process.execPath}" "${CLI}" render song.json -o - --loops 99 | head -c 4`;
  const { stdout, stderr } = spawnSync('sh', ['-c', line], { cwd: place().cwd });
  assert.deepEqual([`${stdout}`, `${stderr}`], ['RIFF', '']);
});

test('an interrupt leaves no file, in any thread', async () => {
  const { cwd, list } = place({ 'other.json': json });
  mkdirSync(join(cwd, 'out'));
  const args = 'render song.json other.json -o out --loops 1000 --rate 48000'.split(' ');
  const child = spawn(process.execPath, [CLI, ...args], { cwd });
  for (let waits = 0; list('out').length < 2 && (waits < 50 || !list('out').length); waits++)
    await setTimeout(10);
  child.kill('SIGINT');
  assert.deepEqual(await once(child, 'exit'), [null, 'SIGINT']);
  assert.deepEqual(list('out'), []);
});

test('long work shows a progress bar at a terminal, and clears it', () => {
  const line = `"${process.execPath}" "${CLI}" render song.json -o /dev/null --loops 300 --rate 48000`;
  const { stdout } = spawnSync('script', ['-qec', line, '/dev/null'], { cwd: place().cwd });
  assert.match(`${stdout}`, /\[#*\.*\] \d+%/);
  assert.ok(`${stdout}`.endsWith('\r\x1b[K'));
});

test('30 minutes take no more memory than 3', () => {
  const [rowLen, tracks] = exampleSong('first-light');
  const long = tracks.map(([a, steps, c]) => [
    a,
    Array.from({ length: 406 }, (_, i) => steps[i % 14]),
    c,
  ]);
  const { cwd } = place({
    'long.json': JSON.stringify([rowLen, long]),
    'peak.cjs': "process.on('exit', () => console.log(process.resourceUsage().maxRSS))",
  });
  const [short, whole] = [['--seconds', '180'], []].map((more) => {
    const args = ['-r', './peak.cjs', CLI, 'render', 'long.json', '-o', '/dev/null', ...more];
    return Number(spawnSync(process.execPath, args, { cwd }).stdout) * 1024;
  });
  assert.ok(short > 0 && whole < short * 1.2 && whole < 150e6, `${short} and ${whole} bytes`);
});
