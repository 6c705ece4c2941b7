// Stems, loops, Opus, the web page, and other programs' songs, through the dialogs.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { crc32, inflateRawSync } from 'node:zlib';
import { convert, load, pack, render, toWav } from '../../js/index.js';
import { BELL, sbi } from '../support/banks.js';
import { scratchFolder } from '../support/command.js';
import { sonant } from '../support/songs.js';
import { emptySong, useTracker } from '../support/tracker.js';

const openTracker = useTracker();
const folder = scratchFolder();

const TITLE = '</title></script><img src=x> Été';
const TONE = sonant({
  osc1_oct: 8,
  osc1_vol: 255,
  env_attack: 500,
  env_sustain: 20000,
  env_release: 9000,
  env_master: 100,
});
const SONG = [
  3001,
  [
    [TONE, [1], [[147]], { name: '../Mélodie' }],
    [TONE, [], []],
    [TONE, [1], [[...Array(30).fill(0), { note: 154, delay: 0.3 }]]],
  ],
  { title: TITLE, author: 'A & B' },
];

async function withSong() {
  const tracker = await emptySong(openTracker());
  await tracker.drop('song.json', JSON.stringify(SONG));
  await tracker.shows('Opened');
  return tracker;
}

/** By way of its directory, as other programs read it. */
function unzip(zip) {
  const files = {};
  for (let at = zip.readUInt32LE(zip.length - 6); at < zip.length - 22; ) {
    const nameLength = zip.readUInt16LE(at + 28);
    const start = zip.readUInt32LE(at + 42) + 30 + nameLength;
    const content = inflateRawSync(zip.subarray(start, start + zip.readUInt32LE(at + 20)));
    assert.deepEqual(
      [crc32(content), content.length],
      [16, 24].map((by) => zip.readUInt32LE(at + by)),
    );
    at += 46 + nameLength;
    files[zip.toString('utf8', at - nameLength, at)] = new Uint8Array(content);
  }
  return files;
}

test("stems and a seamless loop have the library's bytes", async () => {
  const tracker = await withSong();
  const loop = await tracker.download('WAV', { Loops: 'Seamless' });
  assert.ok(loop.equals(toWav(await render(SONG, { seamless: true }))));
  const files = unzip(await tracker.download('Stems'));
  const { stems } = await render(SONG, { stems: true });
  assert.deepEqual(Object.keys(files), ['01-_Mélodie.wav', '03-sonant.wav']);
  assert.deepEqual(
    Object.values(files),
    stems.map((stem) => toWav(stem)),
  );
});

test('ffmpeg finds the sound in an Opus file, in time and of the exact length', async () => {
  const path = join(folder, 'song.opus');
  writeFileSync(path, await (await withSong()).download('Opus', { Loops: 'Seamless' }));
  const ffmpeg = (...output) =>
    execFileSync('ffmpeg', ['-v', 'error', '-xerror', '-i', path, ...output, '-'], {
      maxBuffer: 2 ** 24,
    });
  const decoded = new Float32Array(new Uint8Array(ffmpeg('-f', 'f32le')).buffer);
  const [left] = (await render(SONG, { seamless: true, rate: 48000 })).channels;
  assert.equal(decoded.length, 2 * left.length);
  const energy = (samples) => samples.reduce((sum, sample) => sum + sample ** 2, 0);
  const noise = energy(left.map((sample, i) => sample - decoded[2 * i]));
  assert.ok(noise < energy(left) / 100, `${energy(left) / noise}`);
  const tags = `${ffmpeg('-map_metadata', '0:s:0', '-f', 'ffmetadata')}`;
  assert.match(tags, /^title=<\/title>.* Été\nartist=A & B$/im);
});

test('the exported web page is small, plays by itself, and keeps its title as text', async () => {
  const path = join(folder, 'song.html');
  writeFileSync(path, await (await withSong()).download('Web page'));
  assert.ok(readFileSync(path).length < (await pack(SONG, { stream: true })).code.length + 2000);
  const visitor = await openTracker({ url: pathToFileURL(path).href });
  assert.equal(await visitor.page.title(), TITLE);
  assert.equal(await visitor.page.locator('h1').textContent(), TITLE);
  await visitor.button('Play').click();
  await visitor.hears(147);
  await visitor.button('Stop').click();
  await visitor.button('Play').waitFor();
});

test("a packed script takes pack's switches, and its parts add up to its size", async () => {
  const tracker = await withSong();
  await tracker.button('Export').click();
  await tracker.page.getByRole('radio', { name: 'Packed script' }).check();
  await tracker.field('Stream').check();
  await tracker.field('Fewest bytes').check();
  const { code } = await pack(SONG, { stream: true, smallest: true });
  assert.equal(await tracker.field('Result').inputValue(), code);
  const numbersIn = async (locator) =>
    (await locator.allTextContents()).map((text) => Number(text.replace(/\D/g, '')));
  const parts = await numbersIn(tracker.field('Where the bytes go').getByRole('cell'));
  assert.ok(parts.length > 1);
  assert.deepEqual(
    [parts.reduce((sum, part) => sum + part)],
    await numbersIn(tracker.page.getByText(/bytes zipped\.\s*$/)),
  );
});

test('MIDI, ZzFXM and SoundBox songs open and export; MIDI with a grid and a bank too', async () => {
  const tracker = await withSong();
  const midi = await tracker.download('MIDI');
  assert.deepEqual(new Uint8Array(midi), await convert(SONG, 'mid'));
  const bank = Buffer.from(sbi(BELL));
  await tracker.button('Open').click();
  await tracker.page.getByText('Settings for MIDI files').click();
  await tracker.page.getByLabel('Round notes to').selectOption('3 rows a beat');
  await tracker.page
    .getByLabel('OPL2 bank')
    .setInputFiles({ name: 'a.sbi', mimeType: 'application/octet-stream', buffer: bank });
  await tracker.choose({ name: 'song.mid', buffer: midi });
  const { song: rounded } = await load(midi, { grid: 3, bank });
  await tracker.hasInAddress((song) => assert.deepEqual(song, rounded));

  for (const [engine, extension, label] of [
    ['zzfx', 'zzfxm', 'ZzFXM'],
    ['soundbox', 'sbox', 'SoundBox file'],
  ]) {
    const file = Buffer.from(
      await convert([5513, [[{ engine }, [1], [[147, 0, 150]]]]], extension),
    );
    const { song: expected } = await load(file);
    await tracker.drop(`song.${extension}`, file);
    await tracker.hasInAddress((song) => assert.deepEqual(song, expected));
    assert.deepEqual((await load(await tracker.download(label))).song, expected);
  }
});
