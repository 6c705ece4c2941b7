import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gunzipSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { convert, info, load, render } from '../../js/index.js';
import { assertRefused, assertSameSound, cents, peak, pitchOf } from '../support/audio.js';
import { runNative } from '../support/native.js';
import { dro, imf, KEY_OFF, oldDro, raw, script, TONE, TONE_HERTZ, vgm } from './files.js';

const sound = async (source, name, options) =>
  (await render(await load(source, { name }), options)).channels;
const HALF_WAVE = [0xe3, 1];
const WAVES_ON = [1, 0x20];
const NOTE = [HALF_WAVE, ...TONE, 256, KEY_OFF, 100];
const TAGS = ['100% “Tune” 🎹', '曲', '', '', '', '', ' Me ', '', '', '', 'two\nlines'];
const TAGGED = vgm([...TONE, 735], { loop: [KEY_OFF, 1470, ...TONE, 735], tags: TAGS });

test('every format plays as the same script does', async () => {
  const old = [...WAVES_ON, 4, 0x60, ...HALF_WAVE, ...TONE.flat(), 1, 255, 0, 3, 0xa0, 9, 2];
  old.push(...KEY_OFF, 4, 2, 0, 0, 99);
  for (const [file, name, rate] of [
    [dro([WAVES_ON, [0x1a0, 9], ...NOTE]), '', 1000],
    [oldDro(old, [1]), '', 1000],
    [oldDro(old, [1, 0, 0, 0]), '', 1000],
    [imf(NOTE), 'a.imf', 560],
    [imf(NOTE, 'anything'), 'A.WLF', 700],
    [gzipSync(vgm([WAVES_ON, HALF_WAVE, ...TONE, 25600, KEY_OFF, 10000])), '', 441],
  ]) {
    assertSameSound(await sound(file, name), await sound(script(rate, [WAVES_ON, ...NOTE])));
  }
});

test('a YM3526 has only the sine', async () => {
  const file = vgm([WAVES_ON, ...NOTE], { fields: { 84: 3579545 }, command: 0x5b });
  assertSameSound(await sound(file), await sound(vgm(NOTE.slice(1))));
});

test('scripts may have a byte-order mark, CR LF and UTF-16', async () => {
  const plain = script(500, NOTE);
  const text = `\ufeff${plain.replaceAll('\n', ' \t\r\n')}`;
  assertSameSound(await sound(Buffer.from(text, 'utf16le')), await sound(plain));
  const { bytes } = runNative({ kind: 2, data: Buffer.from(text) }, { format: 1 });
  assert.equal(new TextDecoder().decode(bytes), plain);
});

test('another clock moves the pitch and keeps the tempo', async () => {
  const piece = await load(vgm([...TONE, 44100], { fields: { 80: 3000000 } }));
  const [samples] = (await render(piece, { rate: 44100 })).channels;
  assert.equal(samples.length, 44100);
  assert.ok(
    Math.abs(cents(pitchOf(samples.subarray(999), 44100), TONE_HERTZ * (3e6 / 3579545))) < 1,
  );
  assert.equal((await info(await convert(piece, 'vgm'))).clock, 3000000);
  await convert(piece, 'opl2');
  assert.match(piece.warnings.join(), /pitch moves by 306 cents/);
});

test('loops repeat from the loop point, or else from the start', async () => {
  const loop = [KEY_OFF, 1470, ...TONE, 735];
  assertSameSound(
    await sound(TAGGED, '', { loops: 2 }),
    await sound(vgm([...TONE, 735, ...loop, ...loop])),
  );
  assertSameSound(await sound(dro(NOTE), '', { loops: 2 }), await sound(dro([...NOTE, ...NOTE])));
  assert.equal((await sound('OPL2 1', '', { loops: 9 }))[0].length, 0);
  assert.match((await load(script(9, [1, "'@loop"]))).warnings[0], /very end/);
});

test('conversions keep the sound, the loop and the tags', async () => {
  const text = await convert(TAGGED, 'opl2');
  assert.match(text, /^OPL2 60\n[ -~\n]*$/);
  for (const file of [TAGGED, text, await convert(text, 'vgm'), await convert(text, 'vgz')]) {
    const { title, originalTitle, author, notes, loopFromSeconds, warnings } = await info(file);
    assert.deepEqual([title, originalTitle, author, notes], TAGS.filter(Boolean));
    assert.deepEqual([loopFromSeconds, warnings], [0.017, []]);
    assertSameSound(await sound(file, '', { loops: 3 }), await sound(TAGGED, '', { loops: 3 }));
  }
});

test('times that a script cannot hold give a warning, and lose no note', async () => {
  const piece = await load(vgm([...TONE, 5, KEY_OFF, 4000]));
  assert.ok(peak((await sound(await convert(piece, 'opl2')))[0]) > 0.1);
  assert.match(piece.warnings[0], /1024 ticks a second/);
  await assertRefused(convert('OPL2 1\nw 100000', 'vgm'), 'limit', /27 hours/);
});

test("an IMF file's speed is a guess, with a warning, unless it is given", async () => {
  const file = imf(NOTE);
  assert.match((await load(file, { name: 'a.imf' })).warnings[0], /560 .* guess; --tick-rate/);
  const signed = Buffer.concat([Buffer.from('ADLIB\x01'), Buffer.alloc(7), file]);
  assert.equal((await load(signed)).tickRate, 560);
  for (const name of ['a.wlf', 'music']) {
    const piece = await load(file, { name, tickRate: 280 });
    assert.deepEqual(piece.warnings, []);
    assertSameSound((await render(piece)).channels, await sound(script(280, [WAVES_ON, ...NOTE])));
  }
  await assertRefused(load(file, { tickRate: 0 }), 'option', /tick rate is 0/);
  assert.match((await load(dro(NOTE), { tickRate: 280 })).warnings[0], /own speed/);
});

test('a .vgz file is a zipped VGM file, and plays what is there when it is cut short', async () => {
  const whole = vgm(
    Array.from({ length: 9000 }, (_, i) => [...TONE, [0xa0, (i * i) % 251], 9]).flat(),
  );
  const zipped = await convert(whole, 'vgz');
  assert.ok(gunzipSync(zipped).equals(await convert(whole, 'vgm')));
  const { frames, warnings } = await info(zipped.subarray(0, zipped.length >> 1));
  const part = frames / (await info(whole)).frames;
  assert.ok(part > 0.2 && part < 0.8, `${part}`);
  assert.match(warnings.join(), /gzip data is cut short/);
});

test('DRO and IMF files have tags', async () => {
  for (const file of [dro(NOTE, '\xff\xff\x1aOne\0\x1bTwo\0'), imf(NOTE, '\x1aOne\0Two\0')]) {
    const { title, author } = await info(await load(file, { name: 'a.imf' }));
    assert.deepEqual([title, author], ['One', 'Two']);
  }
});

test('refusals give the place and the cause', async () => {
  for (const [file, code, pattern] of [
    ['OPL2 1025', 'syntax', /line 1: .*1 to 1024/],
    ['OPL2 60\n\nr 1 20', 'syntax', /line 3: .*two hex digits/],
    ['OPL2 60\nw 2147483648', 'syntax', /line 2: .*0 to 2147483647/],
    ['OPL2 60\n w 1', 'syntax', /line 2: .*first column/],
    [script(1, Array(600).fill(2 ** 31 - 1)), 'limit', /2\^40 ticks/],
    [vgm([], { fields: { 80: 1 } }), 'invalid', /clock is 1 Hz/],
    [vgm([...TONE, raw(0x21)]), 'invalid', /byte 143: there is no command 21/],
    [vgm(TONE).subarray(0, -1), 'truncated', /cut short before its first wait/],
    [dro(TONE).subarray(0, -1), 'truncated', /cut short before its first wait/],
    [dro(NOTE).fill(3, 8, 9), 'unsupported', /version must be 0.1 or 2.0/],
    [{ kind: 'opl2', bytes: imf(NOTE), tickRate: 0.5 }, 'invalid', /tick rate/],
  ]) {
    await assertRefused(load(file), code, pattern);
  }
});

test('damaged files play, convert or are refused, under the sanitizers', async () => {
  const files = [TAGGED, Buffer.from(await convert(TAGGED, 'opl2')), dro(NOTE), imf(NOTE, '\x1aA')];
  const damage = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  fc.assert(
    fc.property(fc.nat(3), damage, fc.integer({ min: -1, max: 2 }), (which, changes, format) => {
      const data = Buffer.from(files[which]);
      for (const [at, value] of changes) data[at % data.length] = value;
      const job = { kind: 2, data, settings: which === 3 ? [5, 560] : [] };
      const { bytes, refusal } = runNative(job, { frames: 3000, format });
      assert.ok(bytes ?? refusal);
    }),
    { seed: 3526, numRuns: 24 },
  );
});
