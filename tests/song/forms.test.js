// A song is written in the oldest form that holds it, and the schema knows every form.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'node:test';
import Ajv from 'ajv';
import { jobFor } from '../../js/api/render.js';
import { convert, load, toLink } from '../../js/index.js';
import { SONG_SCHEMA } from '../../scripts/schema.js';
import { assertRefused } from '../support/audio.js';
import { anyScore, OPL2_SINE } from '../support/scores.js';
import { examplePath, forAll, sonant } from '../support/songs.js';

const song = (rows, extras, own, instrument = sonant()) =>
  JSON.parse(JSON.stringify([5000, [[instrument, [1], [rows], own ?? {}]], extras ?? {}]));

for (const [what, given, versions] of [
  [
    'version 2 that says nothing new',
    song([[{ note: 'C-5', volume: 1 }, 0]], {
      version: 2,
      patternRows: 32,
      swing: 0,
      stepRows: [32],
      sounds: {},
    }),
    [undefined, 1, 1],
  ],
  ['a note-off', song([147, 'off']), [1, 1, 1]],
  ['another engine', song([147], {}, {}, OPL2_SINE), [1, 1, 1]],
  ['a name', song([147], {}, { name: 'Lead' }), [2, 1, 2]],
  ['sound effects', song([147], { sounds: { blip: sonant() } }), [2, 1, 2]],
  ['a chord', song([[147, 151]], { version: 1 }), [2, 2, 2]],
  ['a tuning', song([147], { tuning: 440 }), [2, 2, 2]],
  ['a kit', song([147], {}, {}, { engine: 'kit', notes: { 147: sonant() } }), [2, 2, 2]],
]) {
  test(`the versions of a song, its image and its link: ${what}`, async () => {
    const piece = await load(given);
    const { data } = await jobFor(piece, {});
    assert.deepEqual([piece.song[2]?.version, data[0], Number((await toLink(piece))[2])], versions);
  });
}

test('notes can be written by name', async () => {
  const [[, , [rows]]] = (await load(song(['C-5', 'A4', 'F#3', 'Bb4', 'off', 'C-0', 'B13'])))
    .song[1];
  assert.deepEqual(rows.slice(0, 7), [147, 144, 129, 145, -1, 87, 254]);
});

test('in JSON, a pattern with chords has a line for each beat', async () => {
  const text = await convert(
    song([[135, 139], 0, 0, { note: 142, volume: 0.5 }, -1], { beatRows: 3 }),
    'json',
  );
  assert.match(text, /\n +\[135, 139\], 0, 0,\n +\{"note": 142, "volume": 0.5\}, -1\n/);
});

test("pl_synth's link names what is in the way, and drops a tuning with a warning", async () => {
  const rich = song([[147, { note: 151, delay: 0.5 }]], { swing: 0.2, tuning: 440 }, { name: 'x' });
  await assertRefused(
    toLink(rich, { plSynth: true }),
    'unsupported',
    /the song's swing, track 1 \(columns, delay\)$/,
  );
  const tuned = await load(song([147], { tuning: 440 }, { name: 'x' }));
  assert.equal(
    await toLink(tuned, { plSynth: true }),
    await toLink(song([147]), { plSynth: true }),
  );
  assert.match(tuned.warnings.join(), /one tuning/);
  assert.match(await convert(tuned, 'h'), /kt_piece song/);
});

const fits = new Ajv({ strictTuples: false, allowUnionTypes: true }).compile(
  JSON.parse(JSON.stringify(SONG_SCHEMA)),
);

test('the schema takes the examples, and any song in normal form', async () => {
  for (const name of readdirSync(examplePath('songs')).filter((one) => one.endsWith('.json')))
    assert.ok(fits(JSON.parse(readFileSync(examplePath(`songs/${name}`)))), name);
  await forAll(20, anyScore(), async (given) => {
    assert.ok(fits(JSON.parse(await convert(given, 'json'))), JSON.stringify(fits.errors));
  });
});

test('the schema and load know the same fields, and refuse the same slips', async () => {
  const { cell, track, extras } = SONG_SCHEMA.definitions;
  for (const [wrong, { properties }] of [
    [song([{ slip: 1 }]), cell.anyOf[1]],
    [song([], {}, { slip: 1 }), track.items[3]],
    [song([], { slip: 1 }), extras],
  ]) {
    assert.ok(!fits(wrong));
    await assertRefused(
      load(wrong),
      'invalid',
      new RegExp(`it has ${Object.keys(properties).join(', ')}$`),
    );
  }
  for (const wrong of [
    song([256]),
    song(['H4']),
    song([{ delay: 1 }]),
    song([], { swing: 1 }),
    song([], {}, {}, { engine: 'sid' }),
  ]) {
    assert.ok(!fits(wrong));
    await assertRefused(load(wrong), 'invalid', /expected/);
  }
});
