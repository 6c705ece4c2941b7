import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import { convert, load, loadAll, render, toLink } from '../../js/index.js';
import { assertHandled, mutate, randomNumbers } from '../fuzz/mutation.js';
import { assertRefused, snr } from '../support/audio.js';
import { kilotone, ROOT } from '../support/command.js';
import { fileOf, indicesOf, sboxOf, songBytes, valueBytes } from './files.js';
import { list, NAMES, song, track } from './model.js';

const songOf = async (source, options) => (await load(source, options)).song;
const patch = (values) => ({
  engine: 'soundbox',
  ...Object.fromEntries(list(values).map((value, i) => [NAMES[i], value])),
});

const VALUES = { osc1Sweep: 64, osc2Volume: 254, cutoff: 99, resonance: 40, echoTime: 3 };
const NOTES = { 0: 135, 2: [0, 139, 0, 142], 5: 147 };
const DATA = song([track(VALUES, NOTES, { 0: ['cutoff', 20], 1: ['drive', 0] })], {
  endPattern: 1,
});
const SONG = await songOf(DATA);

test('a song becomes one of version 2, with its columns, commands, tuning and length', async () => {
  const [rowLen, [[instrument, sequence, [rows]]], { seconds, ...extras }] = SONG;
  assert.deepEqual([rowLen, instrument, sequence], [2001, patch(VALUES), [1, 0]]);
  assert.deepEqual(rows.slice(0, 6), [
    { note: 135, instrument: { cutoff: 20 } },
    { instrument: { drive: 0 } },
    [0, 139, 0, 142],
    0,
    0,
    147,
  ]);
  assert.deepEqual(extras, { version: 2, patternRows: 16, tuning: 440 });
  assert.equal(seconds, 1.45197);
  assert.equal((await render(DATA)).channels[0].length, 2 * 16 * 2001);
  assert.deepEqual(await songOf(await convert(DATA, 'json')), SONG);
});

const JSON_TEXT = JSON.stringify(DATA);
const BARE = JSON_TEXT.replaceAll('"', '');
const FILE = fileOf('SBox', [14, 2], deflateRawSync(Buffer.from(songBytes(14, DATA))));
const LINK = `https://sb.bitsnbites.eu/?data=${FILE.toString('base64url')}`;
const OTHER_LINK = `https://sb.bitsnbites.eu/?data=${await toLink(patch(), { soundbox: true })}`;

const runsOf = (bytes) =>
  Buffer.from(
    Buffer.from(bytes)
      .toString('latin1')
      .replace(/\xfe|([^])\1{3,254}/g, (run, byte) =>
        byte ? `\xfe${String.fromCharCode(run.length)}${byte}` : '\xfe\0',
      ),
    'latin1',
  );

for (const [name, source] of Object.entries({
  JSON: JSON_TEXT,
  'a minified script with holes': `var a=1,s=${BARE.replace(/(?<=,)0(?=,)/g, '')};new P().init(s)`,
  TypeScript: `export const song: Song<number[]> = ${BARE} as const;`,
  'keys with underscores': BARE.replace(/\b(?=[a-z]+[A-Z])/g, '_'),
  'data under a link to another song': `// ${OTHER_LINK}\nexport default ${BARE}`,
  'tracks past numChannels, and empty ones': {
    ...DATA,
    songData: [...DATA.songData, { i: [], p: [], c: [] }, track({}, NOTES)],
    numChannels: 2,
  },
  'no numChannels': { ...DATA, numChannels: undefined, endPattern: 3 },
  'a deflated file': FILE,
  'a file of runs': fileOf('SBox', [14, 1], runsOf(songBytes(14, DATA))),
  'a link': LINK,
  'a wrapped link in Markdown': `See [it](${LINK.replace(/.{60}/g, '$&\n')}).`,
  'a link inside another': `https://example.org/?to=${encodeURIComponent(LINK)}&from=mail`,
  'a shortcut': `[InternetShortcut]\r\nURL=${LINK}\r\n`,
})) {
  test(`it is read from ${name}`, async () => {
    const piece = await load(source);
    assert.deepEqual([piece.song, piece.warnings], [SONG, []]);
  });
}

test('a guess has a warning', async () => {
  const short = new Map();
  const mangled = BARE.replace(
    /\w+(?=:)/g,
    (key) => short.get(key) ?? short.set(key, `k${short.size}`).get(key),
  );
  const piece = await load(`t=${mangled}`);
  assert.deepEqual(piece.song, SONG);
  assert.match(piece.warnings.join(), /keys are renamed/);
  assert.match((await load({ ...DATA, endPattern: undefined })).warnings.join(), /no endPattern/);
  const cut = song([{ ...DATA.songData[0], i: list().slice(0, 25) }]);
  assert.match((await load(cut)).warnings.join(), /track 1: no version .* 25 values/);
});

test('the length of a list tells its layout, and how its commands count', async () => {
  for (const [version, length] of [
    [13, 28],
    [10, 26],
    [13, 24],
  ]) {
    const indices = indicesOf(version);
    const i = indices.map((index) => list({ ...VALUES, osc1Sweep: 1, osc2Sweep: 9 })[index]);
    const f = [indices.indexOf(NAMES.indexOf('cutoff')) + 1, 4, 99, 50, 1, 7];
    const data = song([{ i: i.slice(0, length), p: [1], c: [{ f }] }], { patternLen: 3 });
    const [, [[instrument, , [rows]]]] = await songOf(data);
    assert.deepEqual(instrument, patch({ ...VALUES, osc2Sweep: 9, echoTime: length > 24 ? 3 : 0 }));
    assert.deepEqual(rows, [{ instrument: { cutoff: 50 } }, { instrument: { osc1Sweep: 64 } }, 0]);
  }
});

test('many songs in a file are picked by name or number', async () => {
  const text = `const sfx = { jump: ${BARE}, fall: ${JSON.stringify({ ...DATA, rowLen: 999 })} };`;
  assert.deepEqual(
    (await loadAll(text)).map(({ name }) => name),
    ['jump', 'fall'],
  );
  for (const pick of ['fall', 1]) assert.equal((await songOf(text, { pick }))[0], 999);
});

for (let version = 1; version <= 14; version++) {
  test(`a file of version ${version}`, async () => {
    const values = { ...VALUES, osc2Waveform: 2, osc2Volume: 51, drive: 40, panSpeed: 5 };
    const stored = {
      ...values,
      ...(version < 13 && { osc1Sweep: 1 }),
      ...(version < 7 && { resonance: 215 }),
      ...(version < 5 && { attack: 70, sustain: 1000, release: 9216, cutoff: 4280 }),
      ...(version < 3 && { osc2Volume: 101, drive: 8 }),
    };
    const made = track(stored, { 0: [135, 139] }, { 1: ['cutoff', 7] }, 32);
    made.c[0].f[1] = indicesOf(version).indexOf(NAMES.indexOf('cutoff')) + 1;
    const file = sboxOf(version, song([made], { patternLen: 32, endPattern: 2 }));
    const [rowLen, [[instrument, sequence, patterns], ...others]] = await songOf(file);
    assert.deepEqual([rowLen, instrument, sequence, others], [2001, patch(values), [1, 0, 0], []]);
    assert.deepEqual(
      patterns.map((rows) => rows.slice(0, 2)),
      [[version < 2 ? 135 : [135, 139], version < 4 ? 0 : { instrument: { cutoff: 7 } }]],
    );
    await assertRefused(load(file.subarray(0, -1)), 'truncated', /cut short/);
  });
}

test('an instrument is read from its file, from a preset and, if asked, from a list', async () => {
  for (const [source, options] of [
    [fileOf('SBxI', [1, 0], valueBytes(12, list({ ...VALUES, osc1Sweep: 1 })))],
    [fileOf('SBxI', [2, 0], valueBytes(13, list(VALUES)))],
    [fileOf('SBxI', [3, 0], list(VALUES)), { name: 'pluck.sbi' }],
    [`{ name: "Pluck", i: [${list(VALUES)}] }`],
    [`[${list(VALUES)}]`, { as: 'soundbox' }],
  ]) {
    assert.deepEqual((await load(source, options)).instrument, patch(VALUES));
  }
});

const withTrack = (fields) => song([{ ...DATA.songData[0], ...fields }]);
for (const [name, source, code, pattern] of [
  ['a later file', fileOf('SBox', [15, 0]), 'unsupported', /version 15; .* 1 to 14/],
  ['another packing', fileOf('SBox', [14, 3, 0]), 'invalid', /packing is 3/],
  ['a cut, deflated file', FILE.subarray(0, 40), 'truncated', /cut short/],
  ['a cut run', fileOf('SBox', [14, 1, 254, 9]), 'truncated', /cut short/],
  ['a cut link', LINK.slice(0, -20), 'truncated', /SoundBox link is cut short/],
  ['a waveform', song([track({ osc2Waveform: 4 }, {})]), 'invalid', /track 1: osc2Waveform is 4/],
  ['a command', song([track({}, {}, { 2: ['lfoWaveform', 9] })]), 'invalid', /row 3.*lfoWaveform/],
  ['a note', withTrack({ c: [{ n: [0, -1] }] }), 'invalid', /pattern 1, row 2: a note is -1/],
  ['code for a value', BARE.replace('2001', 'bpm(120)'), 'invalid', /rowLen is `bpm/],
  ['no steps', { ...DATA, numChannels: undefined }, 'invalid', /endPattern is 1/],
]) {
  test(`it refuses ${name}`, () => assertRefused(load(source), code, pattern));
}

test('damaged files and texts end in sound or in a clear error', async () => {
  const below = randomNumbers(6);
  const files = [sboxOf(14, DATA), fileOf('SBox', [14, 1], runsOf(songBytes(14, DATA))), BARE];
  let accepted = 0;
  for (let i = 0; i < 90; i++)
    accepted += await assertHandled(mutate(Buffer.from(files[i % 3]), below));
  assert.ok(accepted > 10 && accepted < 90, `${accepted} were accepted`);
});

test('a song is written back whole: as JS, as a file and as a link', async () => {
  const piece = await load(DATA);
  const script = await convert(piece, 'soundbox');
  const written = new Function(`${script};return song`)();
  assert.deepEqual(songBytes(14, written), songBytes(14, DATA));
  assert.deepEqual(await songOf(script), SONG);

  const file = await convert(piece, 'sbox');
  assert.deepEqual([...file.subarray(0, 6)], [...fileOf('SBox', [14, 2])]);
  assert.deepEqual([...inflateRawSync(file.subarray(6))], songBytes(14, DATA));
  assert.deepEqual(piece.warnings, []);

  const { stdout } = kilotone(['link', '-', '--soundbox'], { input: script });
  assert.equal(
    stdout,
    `https://sb.bitsnbites.eu/?data=${Buffer.from(file).toString('base64url')}\n`,
  );
});

test('a lone instrument is written as a song that holds its echo', async () => {
  const instrument = patch({ echoAmount: 120, echoTime: 3 });
  const piece = await load({ instrument, note: 140, rowLen: 100 });
  const back = await songOf(await convert(piece, 'sbox'));
  assert.match(piece.warnings.join(), /23 cents higher/);
  const { channels } = await render(piece);
  delete back[2].tuning;
  const theirs = (await render(back)).channels.map((samples) =>
    samples.subarray(0, channels[0].length),
  );
  assert.ok(snr(channels, theirs) > 100);
});

const made = ({
  rows = [140],
  steps = [1],
  patterns = [rows],
  track: more,
  rowLen = 2000,
  ...extras
}) => [rowLen, [[patch(), steps, patterns, more]], { tuning: 440, ...extras }];

test('what a written song loses is told', async () => {
  const piece = await load(made({ title: 'Boats', rows: [[0, 0, 0, 0, 0, 140]] }));
  assert.equal((await songOf(await convert(piece, 'sbox')))[1][0][2][0][0], 140);
  assert.match(piece.warnings.join('\n'), /cuts off .*\n.*no place for these: title$/);
});

for (const [source, pattern] of [
  [made({ swing: 0.2, tempo: [[4, 900]] }), /cannot have swing, or changes of tempo$/],
  [made({ stepRows: [8] }), /steps of their own length/],
  [made({ tuning: 432 }), /a tuning other than 440/],
  [made({ rowLen: 2000.5 }), /row length/],
  [made({ seconds: 1 }), /stated length/],
  [made({ track: { pan: 1 } }), /a pan \(track 1\)/],
  [made({ rows: [140, -1] }), /a note-off \(track 1, pattern 1, row 2\)/],
  [made({ rows: [{ note: 140, volume: 0.5, delay: 0.5 }] }), /a volume .*, or a delay/],
  [made({ rows: [[1, 2, 3, 4, 5]] }), /more than 4 notes/],
  [made({ rows: [{ instrument: { cutoff: 1, drive: 2 } }] }), /more than one command/],
  [readFileSync(join(ROOT, 'examples/songs/first-light.json')), /engine sonant \(track 1\)/],
]) {
  test(`it names what is in the way: ${pattern.source}`, async () => {
    for (const format of ['sbox', 'soundbox'])
      await assertRefused(convert(source, format), 'unsupported', pattern);
  });
}

test("the editor's limits hold for a file, and not for JS", async () => {
  const large = made({ steps: Array(501).fill(37), patterns: Array(37).fill([140]) });
  await assertRefused(convert(large, 'sbox'), 'unsupported', /500 steps, or more than 36 patterns/);
  assert.match(await convert(large, 'soundbox'), /endPattern: 500/);
});
