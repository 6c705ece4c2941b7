import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, loadAll, render, toLink } from '../../js/index.js';
import { cellsOf, columnsOf } from '../../js/song/cells.js';
import { amplitudeAt, assertRefused, cents, peak, pitchOf, rms } from '../support/audio.js';
import {
  BAR,
  BEAT,
  bend,
  control,
  DRUMS,
  denseFile,
  meta,
  meter,
  midiFile,
  note,
  notesOf,
  program,
  songOf,
  spansOf,
  tempo,
  times,
} from './files.js';

const WHISTLE = program(0, 78);
const STEADY = program(0, 74);

const during = (samples, from, to) => samples.subarray(44100 * from, 44100 * to);
const near = (actual, expected, margin) =>
  assert.ok(Math.abs(actual - expected) <= margin, `${actual} is not near ${expected}`);
const cellsIn = (song) => song[1].flatMap(([, , patterns]) => patterns.flat().flatMap(cellsOf));

test('a plain file is a plain song at concert pitch', async () => {
  const piece = await load(
    midiFile([
      [meta(0, 3, 'Étude'), meta(0, 2, 'Nobody'), tempo(0, 100)],
      [meta(0, 3, 'Tune'), STEADY, ...note(0, 2 * BEAT, 69), ...note(2 * BEAT, BEAT, 72, 90)],
    ]),
  );
  const [rowLen, [[, sequence, [pattern], extras]], { title, author, tuning, patternRows }] =
    piece.song;
  assert.deepEqual(piece.warnings, []);
  assert.deepEqual(
    [rowLen, title, author, tuning, patternRows],
    [6615, 'Étude', 'Nobody', 440, 16],
  );
  assert.deepEqual([sequence, extras], [[1], { name: 'Tune', program: 74, volume: 0.62 }]);
  assert.deepEqual([pattern[0], pattern[8], pattern[12]], [144, { note: 147, volume: 0.5 }, -1]);
  const [left] = (await render(piece)).channels;
  near(cents(pitchOf(during(left, 0.3, 1.1), 44100), 440), 0, 3);
});

test('tempo changes keep the time, within a row too', async () => {
  const song = await songOf([
    tempo(BEAT, 60),
    tempo(2 * BEAT + 30, 240),
    ...times(4, (i) => note(i * BEAT, BEAT / 2, 60)),
  ]);
  assert.deepEqual(
    notesOf(song)[0].map(({ start }) => start),
    [0, 500, 1500, 1797],
  );
});

test('a file timed in SMPTE frames ignores tempos', async () => {
  const file = midiFile([[tempo(0, 60), ...note(1000, 500, 60)]], { division: 0xe728 });
  assert.deepEqual(spansOf((await load(file)).song), [[60, 1000, 1500]]);
});

test('bars are steps, an upbeat is a short one, and repeats share a pattern', async () => {
  const waltz = (bar, key) => times(3, (i) => note(BEAT * (1 + 3 * bar + i), 300, key + i));
  const [, [[, sequence]], { patternRows, stepRows }] = await songOf([
    meter(0, 1, 2),
    meter(BEAT, 3, 2),
    ...note(0, 300, 55),
    ...[60, 64, 60, 60, 64].flatMap((key, bar) => waltz(bar, key)),
  ]);
  assert.deepEqual([sequence, patternRows, stepRows], [[1, 2, 3, 2, 2, 3], 12, [4]]);
});

test('triplets get rows of their own, and loose playing gets delays', async () => {
  const triplets = await songOf(times(12, (i) => note(160 * i, 160, 60 + i)));
  assert.equal(triplets[2].beatRows, 3);
  assert.ok(cellsIn(triplets).every(({ delay }) => !delay));
  const starts = times(12, (i) => 251 * i + 17);
  const loose = notesOf(await songOf(starts.flatMap((tick) => note(tick, 33, 60))))[0];
  for (const [i, { start, end }] of loose.entries()) {
    near(start, starts[i] / 0.96, 1.5);
    near(end - start, 34, 7);
  }
  assert.equal(loose.length, 12);
});

test('a grid leaves only whole rows, and a shorter link', async () => {
  const events = [
    ...times(64, (i) => note(240 * i + ((i * 37) % 40), 10 + ((i * 53) % 30), 60 + (i % 8))),
    ...times(50, (i) => [control(13 * i, 11, 70 + i), bend(13 * i, 8192 + 50 * (49 - i))]),
  ];
  const [loose, rounded] = [await songOf(events), await songOf(events, { grid: 2 })];
  assert.equal(rounded[2].beatRows, 2);
  assert.ok(cellsIn(rounded).every(({ delay, cut, over = 0 }) => !delay && !cut && !(over % 1)));
  assert.deepEqual(
    spansOf(rounded),
    times(64, (i) => [[60 + (i % 8), 250 * i, 250 * (i + 1)]]),
  );
  assert.ok((await toLink(rounded)).length < 0.7 * (await toLink(loose)).length);
  for (const grid of [0, 1.5, 97, '4'])
    await assertRefused(songOf(events, { grid }), 'option', /grid/);
});

test('the pedal holds notes until it is lifted, or their key is struck again', async () => {
  const song = await songOf([
    control(10, 64, 127),
    ...[60, 64, 60].flatMap((key, i) => note(BEAT * i, 120, key)),
    ...note(BEAT, 5 * BEAT, 48),
    control(BAR, 64, 0),
  ]);
  assert.deepEqual(spansOf(song), [
    [60, 0, 1000],
    [48, 500, 3000],
    [64, 500, 2000],
    [60, 1000, 2000],
  ]);
});

test('key-ups that come late, twice or never', async () => {
  const [down, up] = [(tick) => [tick, 0x90, 60, 127], (tick) => [tick, 0x90, 60, 0]];
  const spans = async (...events) => spansOf(await songOf([...events, meta(2 * BAR, 0x7f, [])]));
  const two = [
    [60, 0, 500],
    [60, 500, 1000],
  ];
  assert.deepEqual(await spans(down(0), down(480), up(480), up(960)), two);
  assert.deepEqual(await spans(down(0), down(480), up(720), up(960)), two);
  assert.deepEqual(await spans(down(0), down(480), up(960)), two);
  assert.deepEqual(await spans(down(0), up(480), up(960)), [[60, 0, 500]]);
  assert.deepEqual(await spans(down(0), control(480, 123, 0)), [[60, 0, 500]]);
  assert.deepEqual(await spans(down(0)), [[60, 0, 4000]]);
});

test('velocity, volume, expression and pan are heard', async () => {
  const song = await songOf([
    STEADY,
    control(0, 7, 127),
    ...note(0, 2 * BAR, 69),
    control(2 * BEAT, 7, 90),
    control(4 * BEAT, 11, 90),
    control(6 * BEAT, 10, 0),
    control(2 * BAR, 121, 0),
    ...note(2 * BAR, BAR, 69, 64),
  ]);
  const [left, right] = (await render(song)).channels;
  const level = (samples, second) =>
    rms(during(samples, second + 0.4, second + 0.9)) / rms(during(left, 0.4, 0.9));
  for (const [second, gain] of [1, 0.5, 0.25, 0.25, 0.125].entries())
    near(level(left, second), gain, 0.01);
  near(level(right, 2), 0.25, 0.01);
  assert.equal(level(right, 3), 0);
});

test('bends move the notes that sound, by the range that is set', async () => {
  const range = [control(0, 101, 0), control(0, 100, 0), control(0, 6, 12)];
  const song = await songOf([
    STEADY,
    ...range,
    ...note(0, BAR, 69),
    ...times(32, (i) => [bend(2 * BEAT - 310 + 10 * i, 8192 + 128 * (i + 1))]),
    ...note(BAR, BAR, 57),
    bend(BAR + 2 * BEAT, 0),
  ]);
  const [left] = (await render(song)).channels;
  for (const [second, semitones] of [0, 6, -6, -24].entries())
    near(
      cents(pitchOf(during(left, second + 0.25, second + 0.65), 44100), 440),
      100 * semitones,
      4,
    );
});

test('a program change starts another track, and drums are a kit', async () => {
  const [, tracks] = await songOf([
    ...note(0, BEAT, 60),
    program(BEAT, 40),
    ...note(BEAT, BEAT, 60),
    ...[36, 42].flatMap((key) => note(0, 0, key, 100, DRUMS)),
  ]);
  assert.deepEqual(
    tracks.map(([, , , { name, program }]) => [name, program]),
    [
      ['Grand piano', 0],
      ['Violin', 40],
      ['Drums', 0],
    ],
  );
  assert.deepEqual(Object.keys(tracks[2][0].notes), ['111', '117']);
});

test('a closed hi-hat stops an open one, and a kick does not', async () => {
  const ring = async (key) => {
    const song = await songOf([...note(0, 10, 46, 127, DRUMS), ...note(120, 10, key, 1, DRUMS)]);
    return rms(during((await render(song)).channels[0], 0.3, 0.4));
  };
  assert.ok((await ring(36)) > 10 * (await ring(42)) + 0.001);
});

test('GS and XG files may have drums on other channels', async () => {
  const exclusive = (hex) => [0, 0xf0, hex.length / 2, ...Buffer.from(hex, 'hex')];
  const engineWith = async (...events) =>
    (await songOf([...events, ...note(0, 9, 38, 99, 10)]))[1][0][0].engine;
  const xgKit = [control(0, 0, 127, 10), program(0, 0, 10)];
  assert.equal(await engineWith(exclusive('41104212401a15020ff7')), 'kit');
  assert.equal(await engineWith(exclusive('43104c00007e00f7'), ...xgKit), 'kit');
  assert.equal(await engineWith(...xgKit), 'opl2');
});

test('what is dropped is named in one warning', async () => {
  const { warnings } = await load(
    midiFile([
      [
        control(0, 1, 50),
        control(0, 91, 0),
        [0, 0xd0, 9],
        meta(0, 5, 'la'),
        ...note(0, 9, 20, 99, DRUMS),
      ],
    ]),
  );
  const names = 'modulation, aftertouch, lyrics, the sound of drum keys outside General MIDI (20)';
  assert.deepEqual(warnings, [`left out of the MIDI file: ${names}`]);
});

test('a karaoke file gives its title, and RIFF its data', async () => {
  const file = midiFile([
    [
      meta(0, 1, '@KMIDI KARAOKE FILE'),
      meta(0, 1, '@TRound'),
      meta(0, 1, 'Row'),
      ...note(0, BEAT, 60),
    ],
  ]);
  const { song, warnings } = await load(file);
  assert.deepEqual([song[2].title, warnings], ['Round', ['left out of the MIDI file: lyrics']]);
  const length = Buffer.from(Uint32Array.of(file.length).buffer);
  const riff = Buffer.concat([
    Buffer.from('RIFF\0\0\0\0RMIDdata'),
    length,
    file,
    Buffer.from('\0LIST\x04\0\0\0MTrk'),
  ]);
  assert.deepEqual(await load(riff), { kind: 'song', song, warnings });
  const macBinary = Buffer.concat([Buffer.alloc(128), file, Buffer.alloc(40)]);
  assert.deepEqual(await load(macBinary, { name: 'round.kar' }), { kind: 'song', song, warnings });
});

test('the sequences of format 2 are pieces', async () => {
  const pieces = await loadAll(
    midiFile(
      [60, 62].map((key) => note(0, BEAT, key)),
      { format: 2 },
    ),
  );
  assert.deepEqual(
    pieces.map(({ song }) => spansOf(song)),
    [[[60, 0, 500]], [[62, 0, 500]]],
  );
});

test('a loop releases the last note, and sets the fader back', async () => {
  const song = await songOf([
    WHISTLE,
    control(BAR, 111, 0),
    ...note(BAR + BEAT, BEAT, 69),
    control(BAR + 3 * BEAT, 7, 60),
    ...note(BAR + 3 * BEAT, BEAT, 76),
  ]);
  assert.equal(song[2].loop, 16);
  const [left] = (await render(song, { loops: 2 })).channels;
  assert.ok(peak(during(left, 4.3, 4.49)) < 0.001);
  const level = (from) => amplitudeAt(during(left, from, from + 0.3), 44100, 440);
  near(level(4.65) / level(2.65), 1, 0.05);
});

test('no note is lost to the limits of columns, tracks or patterns', async () => {
  const count = (song) => notesOf(song).flat().length;
  const cluster = await songOf(times(40, (i) => note(0, BEAT, 40 + i)));
  assert.deepEqual(
    [count(cluster), cluster[1].map(([, , patterns]) => columnsOf(patterns))],
    [40, [16, 16, 8]],
  );

  const parade = await load(
    midiFile([times(128, (i) => [program(BEAT * i, i), ...note(BEAT * i, 99, 60)])]),
  );
  assert.deepEqual([count(parade.song), parade.song[1].length], [128, 64]);
  assert.match(parade.warnings[0], /the programs of 64 parts/);

  const long = await songOf(
    times(600, (i) => note(BAR * i, BEAT, 30 + (i % 60), 20 + Math.floor(i / 6))),
  );
  assert.deepEqual([count(long), long[2].patternRows], [600, 64]);
  await assertRefused(songOf(note(BEAT * 20000, 1, 60)), 'limit', /^byte 22: .* 16320 beats/);
});

test('a dense file peaks between 0.1 and 1, however hard it is played', async () => {
  const unison = midiFile(
    times(9, (channel) => [times(8, (i) => note(BEAT * i, BEAT, 60, 127, channel))]),
  );
  for (const file of [denseFile(2, 127), denseFile(2, 25), unison]) {
    const most = Math.max(...(await render(file)).channels.map(peak));
    assert.ok(most > 0.1 && most < 1, `it peaks at ${most}`);
  }
});
