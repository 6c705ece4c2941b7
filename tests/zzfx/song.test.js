// ZzFXM songs, into the score and out again.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';
import { convert, load, render } from '../../js/index.js';
import { randomNumbers } from '../fuzz/mutation.js';
import { assertRefused, snr } from '../support/audio.js';
import { examplePath, sonant } from '../support/songs.js';
import { effectModel, listOf, songModel } from './model.js';

const LONG = [0.9, 0, 331.37, 0.01, 0.5, 0.2];
const SHORT = [0.7, 0, 167.13, 0, 0.02, 0.05, 1];
const THUMP = listOf({ sustain: 0.02, shape: 3, shapeCurve: 0 });
const INSTRUMENTS = [LONG, SHORT, THUMP];
const BPM = 500;
const songOf = (patterns, sequence = patterns.map((_, i) => i)) => [
  INSTRUMENTS,
  patterns,
  sequence,
  BPM,
];

async function assertSounds(source, expected, least, message) {
  const { channels } = await render(source);
  assert.equal(channels[0].length, expected[0].length, message);
  assert.ok(snr(expected, channels) > least, `${message}: ${snr(expected, channels)} dB`);
}

/** The text is run as a game would run it. */
const writtenBack = async (source) => runInNewContext(await convert(source, 'zzfxm'));

const QUIRKS = {
  attenuations: [[[0, -0.5, 12, 0, 12.5, 0, 0.75, 0, 0.1, -1, 0, 15.25]]],
  'a change of instrument, and what its fade leaves': [
    [[0, 0, 12.5, 0, 0]],
    [[1, 0, 0, 0, 0, 0.2, 0, 0, 0, 0, 0, -1]],
  ],
  'a change of pan within a note': [[[0, -1, 12, 0]], [[0, 0.3, 0, 0.4, 0]]],
  'a short channel and a missing one': [
    [
      [1, 0, 12, 0, 0, 0, 0],
      [0, 1, 19, 0],
    ],
    [[1, 0, 0, 7, 0]],
    [
      [1, 0, 0, 0],
      [0, 1, 0, 0],
    ],
  ],
  'a long channel': [
    [[1, 0, 12, 0, 0, 0, 0, 0]],
    [
      [1, 0, 12, 0],
      [0, 1, 8, 0, 0, 0, 0],
    ],
    [
      [1, 0, 3, 0],
      [0, 1, 0, 0, 5, 0],
    ],
  ],
  'no frequency': [[[2, 0, 12, 0, 20.5, 0]]],
  'a pan beyond the sides': [
    [
      [0, 2, 12, 0],
      [1, -1.5, 0, 12],
    ],
  ],
  'a pattern of 600 rows': [[[1, 0, ...Array.from({ length: 600 }, (_, i) => (i % 85 ? 0 : 12))]]],
};

test('each quirk of the player is heard, also in the song that is written back', async () => {
  for (const [name, patterns] of Object.entries(QUIRKS)) {
    const song = songOf(patterns);
    await assertSounds(song, songModel(song), 70, name);
    const again = songModel(await writtenBack(song));
    assert.ok(snr(songModel(song), again) > 45, `${name}, written back`);
  }
});

test('random songs sound as in the model, and so do they written back', async () => {
  const below = randomNumbers(17);
  const pick = (list) => list[below(list.length)];
  const row = () => pick([0, 0, 0, 0, 0, -1, 0.3, 0.9, 1 + below(30), 12.25, 12]);
  const channel = (rows) => [below(3), pick([0, 0, -1, 0.4]), ...Array.from({ length: rows }, row)];
  for (let i = 0; i < 25; i++) {
    const patterns = Array.from({ length: 3 }, () => {
      const rows = 2 + below(6);
      return Array.from({ length: 1 + below(3) }, () => channel(below(4) ? rows : 1 + below(8)));
    });
    const opening = [[1, 0, 12, ...Array(40).fill(0)]];
    const closing = Array(3).fill([1, 0, -1]);
    const song = songOf(
      [...patterns, opening, closing],
      [3, ...Array.from({ length: 4 }, () => below(3)), 4],
    );
    const expected = songModel(song);
    await assertSounds(song, expected, 55, JSON.stringify(song));
    assert.ok(snr(expected, songModel(await writtenBack(song))) > 45, JSON.stringify(song));
  }
});

test('a song becomes ordinary tracks, with its names and the pitches that are heard', async () => {
  const patterns = [
    [
      [0, -1, 12, 0, 15.25, -1],
      [0, -1, 19, 0.5, 0, 0],
    ],
    [
      [0, 0, 24, 0],
      [0, -1, -1, 0],
    ],
  ];
  const metadata = { title: 'Two', author: 'Nobody', instruments: ['Flute'] };
  const { song } = await load([[[1, 0, 440, 0, 1]], patterns, [0, 1, 0], 150, metadata]);
  const flute = {
    engine: 'zzfx',
    randomness: 0,
    frequency: 440,
    sustain: 1,
    root: 144,
    zzfxm: true,
  };
  const chords = [[144, 151], [0, { volume: 0.5 }], { note: 147, volume: 0.75 }, -1];
  assert.deepEqual(song[1][0], [
    flute,
    [1, 2, 1],
    [chords, [[0, -1], 0, 0, 0]],
    { pan: -1, name: 'Flute' },
  ]);
  assert.deepEqual(
    [song[0], song[2].title, song[2].author, song[2].version],
    [4410, 'Two', 'Nobody', 2],
  );
  assert.deepEqual(
    JSON.stringify((await writtenBack(song)).slice(3)),
    JSON.stringify([150, metadata]),
  );
});

test('the example sounds as in the model', async () => {
  const text = readFileSync(examplePath('zzfx/paper-kite.zzfxm'), 'utf8');
  const [instruments, patterns, , bpm] = runInNewContext(text);
  const { channels } = await render(text);
  const expected = songModel([instruments, patterns, [0, 1, 2], bpm]).map((side) =>
    side.slice(0, -99),
  );
  assert.ok(
    snr(
      expected,
      channels.map((side) => side.subarray(0, expected[0].length)),
    ) > 50,
  );
});

test('a guess gets a warning', async () => {
  const pans = Array.from({ length: 70 }, (_, i) => [[1, i / 35 - 1, 12]]);
  assert.match((await load(songOf(pans))).warnings.join(), /pans are rounded to 0.1/);
  const early = [
    [
      [1, 0, 12],
      [0, 0, 12, 0, 0],
    ],
    [[1, 0, 12]],
  ];
  assert.match((await load(songOf(early))).warnings.join(), /a note in it is shifted/);
});

test('what names nothing is refused with its place, unless it is never played', async () => {
  const refused = (song, pattern) => assertRefused(load(song), 'invalid', pattern);
  await refused(songOf([[[0, 0, 12]]], [0, 3]), /step 1 of the sequence: the pattern is 3/);
  await refused(songOf([[[7, 0, 12]]]), /pattern 0, channel 0: the instrument is 7/);
  await refused(songOf([[[0, 0, 12, 'x']]]), /pattern 0, channel 0, row 1 is "x"/);
  await refused([INSTRUMENTS, [[[0, 0, 12]]], [0], 0], /the BPM is 0/);
  await load(
    songOf(
      [
        [
          [0, 0, 12],
          [7, 0, 0],
        ],
        [['x']],
      ],
      [0],
    ),
  );
  const huge = songOf([[[0, 0, 12], Array(2000).fill(0)]], Array(4096).fill(0));
  await assertRefused(load(huge), 'limit', /rows/);
});

test("a song of one's own is written with its levels, tuning, low notes and short tracks", async () => {
  const voice = { engine: 'zzfx', frequency: 331.37, sustain: 0.4, zzfxm: true };
  const tracks = [
    [
      voice,
      [1, 0, 1],
      [[[100, 147], 0, { note: 150, volume: 0.3 }, -1]],
      { volume: 0.7, pan: 0.4 },
    ],
    [{ ...voice, shape: 1 }, [1], [[0, 159, { volume: 0.5 }, { volume: 1 }]]],
  ];
  const song = [1234, tracks, { patternRows: 4, tuning: 440, volume: 1.5 }];
  await assertSounds(song, songModel(await writtenBack(song)), 55, 'written');
});

test('what is in the way is named, and what is lost gets a warning', async () => {
  const effect = { engine: 'zzfx' };
  const song = (instrument, cell = 147, extras = {}) => [
    5000,
    [[instrument, [1], [[cell]]]],
    extras,
  ];
  for (const [source, pattern] of [
    [song(sonant()), /track 1 has an instrument of another engine \(sonant\)/],
    [song({ ...effect, filter: 100 }), /track 1 has a filter/],
    [song({ ...effect, shape: 5 }), /a square wave/],
    [song(effect, { note: 147, delay: 0.5 }), /"delay" in pattern 1/],
    [song(effect, 147, { swing: 0.2 }), /swing/],
  ])
    await assertRefused(convert(source, 'zzfxm'), 'unsupported', pattern);
  const piece = await load(song(effect, 147, { loop: 4 }));
  await convert(piece, 'zzfxm');
  assert.match(piece.warnings.join(), /generator is older.*loop point/);
});

test('an effect is written as a call', async () => {
  const call = 'zzfx(...[1.2,,523,.02,.1,.2,1,1.4,,,-262,.07]);\n';
  assert.equal(await convert(call, 'zzfx'), call);
  const sound = { instrument: (await load(call)).instrument, note: 159 };
  const zzfx = (...values) => effectModel(values);
  await assertSounds(
    sound,
    [runInNewContext(await convert(sound, 'zzfx'), { zzfx })],
    70,
    'a note',
  );
  await assertRefused(convert(sonant(), 'zzfx'), 'unsupported', /engine is "sonant"/);
  await assertRefused(
    convert({ engine: 'zzfx', zzfxm: true, modulation: 1 }, 'zzfx'),
    'unsupported',
    /modulation/,
  );
});
