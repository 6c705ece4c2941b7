import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deflateSync, gzipSync } from 'node:zlib';
import LZString from 'lz-string';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { convert, load, toLink } from '../../js/index.js';
import { assertRefused } from '../support/audio.js';
import { anySong, BUSY_SONG, forAll, pattern, sonant } from '../support/songs.js';

const [ROW_LEN, TRACKS] = BUSY_SONG;
const json = JSON.stringify(BUSY_SONG);
const named = (values) => Object.fromEntries(SONANT_FIELDS.map((name, i) => [name, values[i]]));
/** The older players are twice as loud. */
const halved = (values) => values.with(16, values[16] / 2);
const legacy = {
  songData: TRACKS.map(([values, p, patterns]) => ({
    ...named(halved(values)),
    p: [...p, 0, 1],
    c: patterns.map((n) => ({ n })),
  })),
  endPattern: 4,
  rowLen: ROW_LEN,
};
const fragment = deflateSync(json).toString('base64');
const link = `https://example.org/synth/#${fragment}`;
const utf16 = (text) => Buffer.from(text, 'utf16le');

function snt() {
  const file = Buffer.alloc(3333);
  file.writeUInt32LE(ROW_LEN);
  TRACKS.forEach(([values, sequence, patterns], i) => {
    const track = file.subarray(4 + 416 * i);
    track.set(values.slice(0, 13));
    for (const n of [0, 1, 2]) track.writeUInt32LE(values[13 + n], 16 + 4 * n);
    track.set(halved(values).slice(16, 18), 28);
    track.writeFloatLE(values[18], 32);
    track.set([...values.slice(19), ...sequence, 0, 1], 36);
    track.set(patterns.flat(), 94);
  });
  file[3332] = 2;
  return file;
}

const FORMS = {
  JSON: json,
  'holes and a declaration': `export default ${json.replace(/(?<=[[,])0,/g, ',')};`,
  nulls: json.replace(/(?<=[[,])0(?=[,\]])/g, 'null'),
  'minified numbers': json
    .replaceAll('2000', '2e3')
    .replaceAll(',200,', ',0xC8,')
    .replace(',1,4,', ',!0,4,'),
  'other statements': `const keys = [1, 2], re = /[(]/; // it's [\nfunction f(a) { return a[0]; }\nlet s = ${json}\nplay(s)`,
  'names for its parts': `const ROW = ${ROW_LEN}, lead: Instrument = [${TRACKS[0][0]}] as const;
    const tracks: Track[] = ${JSON.stringify(TRACKS).replace(`[${TRACKS[0][0]}]`, 'lead')};
    export default [ROW, [...tracks]];`,
  'a call around it': `(function () { init(ctx, (synth) => { synth.song(${json}); }); })();`,
  'an object around it': `module.exports = { title: "a ] b", music: ${json}, };`,
  'a link in a comment': `// ${link.slice(0, 60)}\n${json}`,
  'a Markdown fence': `\`\`\`json\r\n${json}\r\n\`\`\`\n`,
  'a Q1K3 array': JSON.stringify([
    ROW_LEN,
    3,
    0,
    TRACKS.map(([a, steps, c]) => [halved(a), [...steps, 0, 2], c]),
  ]),
  'legacy JSON': JSON.stringify(legacy),
  'a legacy object': `var song = ${JSON.stringify(legacy, null, 1).replace(/"(\w+)"/g, '$1')};`,
  'a legacy value': legacy,
  'a byte-order mark and CRLF': Buffer.from(
    `\ufeff${JSON.stringify(BUSY_SONG, null, 1).replaceAll('\n', '\r\n')}`,
  ),
  'CR alone, after a comment': Buffer.from(`// tune\r${json}`),
  'UTF-16': utf16(`\ufeff${json}`),
  'UTF-16 big-endian': utf16(`\ufeff${json}`).swap16(),
  'UTF-16 with no mark': utf16(json),
  'Latin-1': Buffer.from(`/* Größe */ ${json}`, 'latin1'),
  gzip: gzipSync(json),
  'a Blob': new Blob([json]),
  'a pl_synth link': link,
  'a URL': new URL(link),
  'a bare fragment': fragment.replace(/=+$/, ''),
  'a percent-encoded link': `https://example.org/#${encodeURIComponent(fragment)}`,
  'a link quoted in mail': `> Try ${link.replace(/.{60}/g, '$&\n> ')}\n> See you`,
  'a link in Markdown': `My [song #2](${link}) isn't done.`,
  'a link in a sentence': `listen to ${link} and tell me`,
  'a shortcut': `[InternetShortcut]\r\nURL=${link}\r\nIconIndex=0\r\n`,
  'a Sonant-X Live link': `http://example.org/#${encodeURIComponent(LZString.compressToBase64(JSON.stringify(legacy)))}`,
  'a copy of a piece': structuredClone(await load(BUSY_SONG)),
};

for (const [name, source] of Object.entries(FORMS)) {
  test(`a song as ${name}`, async () => {
    const piece = await load(source, { name: 'song.wrong' });
    assert.deepEqual(piece, { kind: 'song', song: BUSY_SONG, warnings: [] });
  });
}

test('a song as .snt', async () => {
  const [rowLen, tracks] = (await load(snt())).song;
  const used = tracks.slice(0, 2).map(([a, b, patterns], i) => [a, b, patterns.slice(0, 2 - i)]);
  assert.deepEqual([rowLen, used], BUSY_SONG);
  await assertRefused(load(snt().subarray(0, 3000), { name: 'a.SNT' }), 'truncated', /3333 bytes/);
});

test('every song comes back from every form that it can be written in', () =>
  forAll(25, anySong, async (song) => {
    const playable = [
      song[0],
      song[1].map(([a, steps, c]) => [a, steps.map((step) => (step > c.length ? 0 : step)), c]),
    ];
    for (const format of ['json', 'js'])
      assert.deepEqual((await load(await convert(song, format))).song, song);
    assert.deepEqual((await load(await convert(song, 'h'))).song, playable);
    assert.deepEqual((await load(await toLink(song, { plSynth: true }))).song, song);
  }));

test('a lone instrument keeps its note and row length', async () => {
  const piece = await load(
    `pl_synth_sound_t s = {.synth = {${sonant()}}, .row_len = 4000u, .note = 135};`,
  );
  assert.deepEqual(piece, {
    kind: 'instrument',
    instrument: sonant(),
    note: 135,
    rowLen: 4000,
    warnings: [],
  });
  for (const format of ['json', 'js', 'h'])
    assert.deepEqual(await load(await convert(piece, format)), piece);
  assert.deepEqual(await load(sonant().slice(0, 17)), { ...piece, note: 147, rowLen: 5513 });
});

test('extras come back, and text in them stays text', async () => {
  const title = '</script> "*/ \\ \n é 🎵';
  const song = [
    100,
    [[sonant(), [1], [pattern([140, -1])], { volume: 0.5, pan: -1 }]],
    { version: 1, title, loop: 8 },
  ];
  for (const format of ['json', 'js'])
    assert.deepEqual((await load(await convert(song, format))).song, song);
  assert.doesNotMatch(await convert(song, 'js'), /<\//);
  await assertRefused(
    toLink(song, { plSynth: true }),
    'unsupported',
    /track 1 \(note-off, volume, pan\)/,
  );
});

test('extras at their defaults leave a plain pl_synth array', async () => {
  const song = [
    ROW_LEN,
    TRACKS.map((track) => [...track, { volume: 1, pan: 0 }]),
    { version: 1, title: '' },
  ];
  assert.deepEqual((await load(song)).song, BUSY_SONG);
});

test('warnings', async () => {
  const warningOf = async (source) => (await load(source)).warnings.join();
  assert.match(await warningOf(`a = ${json}; b = ${json}`), /holds 2 pieces/);
  assert.match(await warningOf([9, [[sonant(), [1], [Array(40).fill(140)]]]]), /after row 32/);
});

const withTrack = (...track) => [100, [track]];

for (const [name, source, code, message] of [
  ['nothing', ' \n', 'empty', /^x: it is empty/],
  ['no bytes', new Uint8Array(), 'empty', /empty/],
  [
    'an LFS pointer',
    'version https://git-lfs.github.com/spec/v1\noid sha256:00',
    'lfs-pointer',
    /LFS/,
  ],
  ['prose', 'Dear reader, (this) is no song.', 'unknown-format', /expected a song/],
  ['a number', 7, 'unknown-format', /expected a song/],
  ['a cut array', json.slice(0, -30), 'truncated', /cut short.*line 1, column \d+/],
  ['a wrong bracket', `\n${json.replace(']', '}')}`, 'syntax', /line 2, column \d+: unexpected }/],
  ['a missing comma', json.replace('140,0', '140 0'), 'invalid', /pattern 1, row 1 is `140 0`/],
  [
    'code',
    json.replace('2000', 'process.exit(0)'),
    'invalid',
    /row length is `process.exit\(0\)` at line 1/,
  ],
  ['a cut link', link.slice(0, -9), 'truncated', /pl_synth link is cut short/],
  ['a cut Sonant-X link', FORMS['a Sonant-X Live link'].slice(0, 300), 'truncated', /cut short/],
  ['a link to no song', deflateSync('{"a":1}').toString('base64'), 'invalid', /holds no song/],
  ['no row length', [0, TRACKS], 'invalid', /row length is 0/],
  [
    'a waveform',
    withTrack(sonant({ osc2_waveform: 4 })),
    'invalid',
    /track 1: osc2_waveform is 4; expected .* 0 to 3/,
  ],
  ['a growing echo', withTrack(sonant({ fx_delay_amt: 300 })), 'invalid', /fx_delay_amt/],
  ['not a number', withTrack(sonant({ fx_freq: Number.NaN })), 'invalid', /fx_freq is NaN/],
  ['a note', withTrack(sonant(), [1], [[0, 'H4']]), 'invalid', /pattern 1, row 2 is "H4"/],
  ['an unknown engine', withTrack({ engine: 'sid' }), 'invalid', /engine is "sid"/],
  ['a misspelt extra', withTrack(sonant(), [], [], { volum: 1 }), 'invalid', /no field "volum"/],
  [
    'a newer song',
    [1, [[{ engine: 'sid' }]], { version: 3, colour: 1 }],
    'newer-version',
    /version 3, from a newer/,
  ],
  ['deep nesting', '['.repeat(65), 'limit', /64/],
  ['millions of values', `[${','.repeat(2e6)}]`, 'limit', /2000000 values/],
  ['65 tracks', [100, Array(65).fill([])], 'limit', /65 tracks; the limit is 64/],
  ['4,097 steps', withTrack(sonant(), Array(4097).fill(0)), 'limit', /4096/],
  ['256 patterns', withTrack(sonant(), [], Array(256).fill([])), 'limit', /255/],
  ['a long note', withTrack(sonant({ env_release: 2646000 })), 'limit', /60 seconds/],
  ['a large file', new Uint8Array(2 ** 25 + 1), 'limit', /32 MiB/],
  ['a zip bomb', gzipSync(Buffer.alloc(2 ** 26)), 'limit', /32 MiB/],
  ['a link bomb', deflateSync(Buffer.alloc(2 ** 26)).toString('base64'), 'limit', /32 MiB/],
]) {
  test(`refused: ${name}`, () => assertRefused(load(source, { name: 'x' }), code, message));
}
