// Logs as recorders really left them. Each must sound as a plain file with the same writes does.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { convert, info, load, render } from '../../js/index.js';
import { assertRefused, assertSameSound, peak } from '../support/audio.js';
import { runNative } from '../support/native.js';
import { dro, imf, KEY_OFF, oldDro, raw, script, TONE, vgm } from './files.js';

const WAVES_ON = [1, 0x20];
const NOTE = [[0xe3, 1], ...TONE, 256, KEY_OFF, 100];
const PLAIN = [WAVES_ON, ...NOTE];
const CLOCK = 3579545;
const OPL3 = { fields: { 92: 4 * CLOCK }, command: 0x5e };
const EXTEND = raw(0x5f, 5, 1);

const asImf = (bytes) => ({ kind: 'opl2', bytes, tickRate: 1000 });

async function assertPlaysAs(file, plain, warning = /^$/) {
  const piece = await load(file);
  const { channels } = await render(piece);
  assert.ok(peak(channels[0]) > 0.01);
  assertSameSound(channels, (await render(plain)).channels);
  assert.match(piece.warnings.join('\n'), warning);
}

test('a VGM file is judged by its writes, whatever chips its header names', async () => {
  const idle = [raw(0xaa, 0xb0, 0), raw(0x5b, 0x23, 9), raw(0x5f, 0xbd, 0x20)];
  const fields = { 12: CLOCK, 80: 2 ** 30 + CLOCK, 84: 1, 92: 1 };
  await assertPlaysAs(vgm([...idle, ...PLAIN], { fields }), vgm(PLAIN));
  await assertPlaysAs(vgm(PLAIN, { fields: {} }), vgm(PLAIN), /no clock/);
  await assertPlaysAs(vgm(PLAIN, { fields: { 88: CLOCK }, command: 0x5c }), vgm(NOTE.slice(1)));
});

test('an OPL3 that is used as an OPL2 plays, with its waves on', async () => {
  await assertPlaysAs(vgm([[1, 0], [8, 0x80], ...NOTE], OPL3), vgm(PLAIN));
  await assertPlaysAs(vgm([[0xe3, 5], [0xc0, 0x10], ...NOTE.slice(1)], OPL3), vgm(PLAIN));
  await assertPlaysAs(vgm([EXTEND, [0xc0, 0x30], ...NOTE], OPL3), vgm(PLAIN));
  await assertPlaysAs(dro([[0x105, 1], ...NOTE]), dro(PLAIN));
  await assertPlaysAs(dro([[0x105, 1], [0xc0, 0x10], ...NOTE]), dro(PLAIN), /stereo .* in mono/);
});

test('what one OPL2 cannot play is refused by name', async () => {
  for (const [file, pattern] of [
    [vgm(TONE, { command: 0xaa }), /^byte 140: .*dual OPL2/],
    [vgm([...TONE, raw(0x5b, 0xbd, 0x21)]), /dual OPL2/],
    [vgm([raw(0x5f, 0xb8, 0x20)], OPL3), /OPL3.*18 channels/],
    [vgm([EXTEND, [0xe0, 4]], OPL3), /OPL3.*eight waves/],
    [vgm([EXTEND, [0xc0, 0x20]], OPL3), /OPL3.*stereo/],
    [vgm([EXTEND, raw(0x5f, 4, 1), ...TONE], OPL3), /OPL3.*four operators/],
    [vgm([WAVES_ON, raw(0x50, 0x90), 9]), /^byte 131: .*another chip/],
    [dro([[0x1b0, 0x20]]), /dual/],
    [
      dro([
        [0x105, 1],
        [0xe0, 7],
      ]),
      /OPL3.*eight waves/,
    ],
  ]) {
    await assertRefused(load(file), 'unsupported', pattern);
  }
});

test('other commands are passed over by their lengths', async () => {
  const padded = (code, length) => raw(code, ...Array(length).fill(0x66));
  const spare = Object.entries({ 0: 0, 50: 1, 64: 1, 104: 11, 201: 3, 215: 3, 255: 4 });
  const block = raw(0x67, 0x66, 0, 2, 0, 0, 0, 0x66, 0x66);
  const skipped = spare.map(([code, length]) => padded(Number(code), length));
  await assertPlaysAs(vgm([block, ...skipped, ...PLAIN]), vgm(PLAIN));
  const newer = { fields: { 8: 0x171, 80: CLOCK } };
  await assertPlaysAs(vgm([padded(0x40, 2), ...PLAIN], newer), vgm(PLAIN));
  const others = [padded(0x50, 1), padded(0x52, 2), padded(0x93, 10), padded(0xe0, 4), raw(0x87)];
  await assertPlaysAs(vgm([...others, ...PLAIN]), vgm([7, ...PLAIN]), /^byte 128: .*another chip/);
});

test('a log that is cut short after its first wait plays up to there', async () => {
  const old = oldDro([...PLAIN.slice(0, -3).flat(), 1, 255, 0, ...KEY_OFF, 0, 99], [0], 356);
  const held = PLAIN.slice(0, -2);
  for (const [file, wrap, plain, losses] of [
    [vgm(PLAIN), (bytes) => bytes, vgm(held), [2, 3, 4, 5, 6, 7]],
    [dro(PLAIN), (bytes) => bytes, dro(held), [1, 2, 3, 4]],
    [old, (bytes) => bytes, dro(held), [1, 2, 3, 4]],
    [imf(NOTE, ''), asImf, dro(held), [1, 3, 4, 5, 8]],
  ]) {
    for (const lost of losses)
      await assertPlaysAs(wrap(file.subarray(0, -lost)), plain, /^byte \d+: .*cut short.*$/);
  }
  await assertPlaysAs(`${script(1000, held)}r b0 1`, dro(held), /cut short/);
  await assertRefused(load(`${script(1000, held)}r b0 1\n`), 'syntax', /two hex digits/);
});

test('a VGM file with no end mark keeps its tags', async () => {
  const file = vgm(PLAIN, { tags: ['Tune'] });
  file[file.indexOf('Gd3') - 1] = 0;
  await assertPlaysAs(file, vgm(PLAIN), /cut short/);
  assert.equal((await info(file)).title, 'Tune');
});

test('a capture that was never closed plays', async () => {
  await assertPlaysAs(dro(PLAIN).fill(0, 12, 20), dro(PLAIN), /never closed/);
  const old = oldDro([...TONE.flat(), 0, 99], [0]).fill(0, 16, 20);
  await assertPlaysAs(old, dro([...TONE, 100]), /never closed/);
});

test("an old capture is read so that its waits add up to its header's length", async () => {
  const tone = TONE.flat();
  const dump = [0, 8, ...WAVES_ON, 2, 8, 3, 1, 4, 8, ...tone, 0xe3, 1];
  const start = [WAVES_ON, [0xe3, 1], ...TONE];
  for (const [data, steps] of [
    [
      [...dump, 3, 1, 0x20, 0x20, 1, 2, 0, 99],
      [...start, 100],
    ],
    [
      [0, 8, ...dump.slice(2, 4), ...tone, 0, 99],
      [9, ...TONE, 100],
    ],
    [
      [...tone, 0, 9, ...WAVES_ON, 0xe3, 1, 1, 0, 0xe3, 2, 0, 99],
      [...TONE, 10, ...start.slice(0, 2), 100],
    ],
    [
      [...tone, 1, 0x20, 1, 1, 0, 1],
      [...TONE, 256, 33, 256, 1],
    ],
    [
      [...tone, ...WAVES_ON, 1, 0, 1, 0xe3, 1, 0, 9],
      [...TONE, WAVES_ON, 256, 1, [0xe3, 1], 10],
    ],
  ]) {
    const ms = steps.filter(Number.isInteger).reduce((sum, wait) => sum + wait);
    const file = oldDro(data, [0, 0, 0, 0], ms);
    await assertPlaysAs(file, dro(steps));
    await assertPlaysAs(Buffer.concat([file.subarray(0, 8), file.subarray(12)]), dro(steps));
  }
});

test('IMF files come in several layouts', async () => {
  const records = imf(NOTE).subarray(4);
  const header = Buffer.from(`ADLIB\x01Tune\0Game\0\0${String.fromCharCode(records.length)}\0\0\0`);
  const signed = Buffer.concat([header, records]);
  const selfCounting = imf([...NOTE, 0], '').subarray(0, -2);
  const noZeros = [0xbd, 0xb0, 8].map((first) => imf([[first, 0], ...NOTE]).subarray(4));
  for (const file of [signed, selfCounting, ...noZeros])
    await assertPlaysAs(asImf(file), dro(PLAIN));
  const { title, game } = await info(asImf(signed));
  assert.deepEqual([title, game], ['Tune', 'Game']);
});

test("Muse's footer has a title, in Windows-1252", async () => {
  const footer = Buffer.alloc(88);
  footer.write('\x1a\0\x93Sixteen bytes!\x94tune.mus', 'latin1');
  const { title, notes } = await info(asImf(imf(NOTE, footer)));
  assert.deepEqual([title, notes], ['“Sixteen bytes!”', 'tune.mus']);
});

test("a VGM file's volume is heeded, and conversions keep it", async () => {
  const [plain] = (await render(vgm(PLAIN))).channels;
  for (const [byte, gain] of [
    [0x20, 2],
    [0xc0, 64],
    [0xe0, 0.5],
    [0xc1, 0.25],
  ]) {
    const file = vgm(PLAIN, { fields: { 80: CLOCK, 124: byte } });
    assertSameSound((await render(file)).channels, [plain.map((x) => x * gain)]);
    const again = await convert(await convert(file, 'opl2'), 'vgm');
    assert.deepEqual([again[124], (await info(again)).volume], [byte, gain]);
  }
});

test('a log that presses no key gets a warning', async () => {
  assert.match((await load(script(60, [KEY_OFF, [0xbd, 0x20], 9]))).warnings[0], /silent/);
  assert.deepEqual((await load(script(60, [[0xbd, 0x21], 9]))).warnings, []);
});

test('files cut at any byte play or are refused, under the sanitizers', () => {
  const block = raw(0x67, 0x66, 0, 1, 0, 0, 0, 9);
  for (const [file, from, settings] of [
    [vgm([9, block, WAVES_ON], { tags: ['A'] }), 130, []],
    [oldDro([0, 8, ...WAVES_ON, 3, 4, 1, 0, 1, 0, 1], [0, 0, 0, 0], 9), 19, []],
    [Buffer.from('ADLIB\x01A\0B\0\0\x04\0\0\0\xb0\x20\x09\0', 'latin1'), 5, [5, 560]],
  ]) {
    for (let length = from; length < Math.min(file.length, from + 18); length++) {
      const { bytes, refusal } = runNative({ kind: 2, data: file.subarray(0, length), settings });
      assert.ok(bytes ?? refusal);
    }
  }
});
