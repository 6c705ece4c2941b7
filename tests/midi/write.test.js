import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { convert, load } from '../../js/index.js';
import { readFile } from '../../js/midi/read-file.js';
import { eventsOf } from '../../js/song/marks.js';
import { Timeline } from '../../js/song/timeline.js';
import { assertRefused } from '../support/audio.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { examplePath } from '../support/songs.js';
import { BEAT, bend, control, note, notesOf, songOf, spansOf, times } from './files.js';

const WALTZ = examplePath('midi/harbour-waltz.mid');
const VOICE = { engine: 'opl2' };

const through = async (song) => (await load(await convert(song, 'mid'))).song;

test('a song that came from MIDI comes back the same', async () => {
  const { song } = await load(readFileSync(WALTZ));
  const again = await through(song);
  assert.deepEqual(notesOf(again), notesOf(song));
  const outline = ([, tracks, { title, patternRows, stepRows }]) => [
    title,
    patternRows,
    stepRows,
    tracks.map(([instrument, , , extras]) => [instrument, extras]),
  ];
  assert.deepEqual(outline(again), outline(song));
});

test('every velocity survives', async () => {
  const song = await songOf(times(127, (i) => note(120 * i, 60, 60, i + 1)));
  const [, events] = readFile(await convert(song, 'mid')).tracks;
  const velocities = events
    .filter(({ type, data }) => type === 0x90 && data[1])
    .map(({ data }) => data[1]);
  assert.deepEqual(
    velocities,
    times(127, (i) => i + 1),
  );
});

test('bends past two semitones, fades and the loop survive', async () => {
  const range = [control(0, 101, 0), control(0, 100, 0), control(0, 6, 12)];
  const moves = [
    bend(BEAT, 4096),
    control(2 * BEAT, 7, 50),
    control(3 * BEAT, 10, 127),
    control(BEAT, 111, 0),
  ];
  const song = await songOf([...range, ...note(0, 4 * BEAT, 60), ...moves]);
  assert.ok(JSON.stringify(song).includes('"slide":-6'));
  assert.deepEqual(await through(song), song);
});

test('a ramp is written as steps that reach its goal', async () => {
  const pattern = [{ note: 135, slide: 2, track: { volume: 0 }, over: 8 }];
  const again = await through([5512.5, [[VOICE, [1], [pattern], { program: 3 }]]]);
  const events = eventsOf(again[1][0], new Timeline(again));
  for (const [type, goal] of [
    ['slide', 2],
    ['trackVolume', 0],
  ]) {
    const steps = events.filter((event) => event.type === type);
    assert.ok(steps.length > 6 && Math.abs(steps.at(-1).frame - 44100) < 3000, type);
    assert.equal(steps.at(-1).value, goal);
  }
});

test('swing, tempo changes and rows too long for a MIDI tempo keep their times', async () => {
  const track = [VOICE, [1], [[135, 136, 137, 138, 139, -1]]];
  for (const song of [
    [4410, [track], { swing: 0.3, tempo: [[2.5, 8820]], patternRows: 8 }],
    [441000, [track], { patternRows: 8 }],
  ]) {
    const [before, after] = [(await load(song)).song, await through(song)].map(spansOf);
    assert.equal(after.length, 5);
    const margin = song[0] / 44.1 / 50;
    for (const [i, value] of before.flat().entries())
      assert.ok(Math.abs(after.flat()[i] - value) <= margin, `${after}`);
  }
});

test('songs of every engine keep their notes, and a warning tells what they lose', async () => {
  for (const name of ['cave-run', 'four-lanterns']) {
    const piece = await load(readFileSync(examplePath(`songs/${name}.json`)));
    const starts = (song) => notesOf(song).map((notes) => notes.map(({ start }) => start));
    const [before, after] = [starts(piece.song).flat(), starts(await through(piece)).flat()];
    assert.equal(after.length, before.length);
    assert.ok(before.every((start, i) => Math.abs(after[i] - start) <= 1));
    assert.match(piece.warnings.join(), /^a MIDI file does not keep .*instruments/);
  }
  const high = await load([5000, [[VOICE, [1], [[255, 135]], { program: 1 }]]]);
  assert.deepEqual(
    notesOf(await through(high))[0].map(({ key }) => key),
    [60],
  );
  assert.deepEqual(high.warnings, ['a MIDI file does not keep notes outside its 128 keys']);
  await assertRefused(
    convert([2e9, [[VOICE, times(99, () => 1), [[135]]]]], 'mid'),
    'limit',
    /too long/,
  );
});

test('more than fifteen tracks share channels, and each note keeps its program', async () => {
  const tracks = times(40, (i) => [
    [VOICE, [1], [[...Array(i % 20).fill(0), 110 + i, 0, -1]], { program: i }],
  ]);
  const again = await through([5512.5, tracks]);
  const pairs = notesOf(again).map(([{ key }], i) => [again[1][i][3].program, key]);
  assert.deepEqual(
    pairs,
    times(40, (i) => [[i, 35 + i]]),
  );
});

test('the command converts both ways, and checks --grid', () => {
  const cwd = scratchFolder();
  assert.equal(kilotone(['convert', WALTZ, '--grid', '2', '-o', 'a.json'], { cwd }).status, 0);
  assert.equal(JSON.parse(readFileSync(join(cwd, 'a.json')))[2].beatRows, 2);
  assert.equal(kilotone(['convert', 'a.json', '-o', 'b.mid'], { cwd }).status, 0);
  assert.equal(readFileSync(join(cwd, 'b.mid'), 'latin1').slice(0, 4), 'MThd');
  const { status, stderr } = kilotone(['info', WALTZ, '--grid', '0']);
  assert.equal(status, 2);
  assert.match(stderr, /--grid needs a whole number from 1 to 96/);
});
