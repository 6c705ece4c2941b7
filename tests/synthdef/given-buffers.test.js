import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { convert, info, load, pack, render, stream, toLink, toWav } from '../../js/index.js';
import { assertRefused, assertSameSound, peak, pitchOf } from '../support/audio.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { ar, defFile, dr, int32, kr, outputs, play, sink } from '../support/defs.js';
import { difference, runScsynth } from '../support/scsynth.js';

const tone = (rate, ...pitches) => ({
  rate,
  channels: pitches.map((hertz) =>
    Float32Array.from(
      { length: rate / 5 },
      (_, i) => Math.sin((2 * Math.PI * hertz * i) / rate) / 2,
    ),
  ),
});

const bufnum = kr.Control();
const sampler = defFile({
  name: 'sampler',
  controls: { bufnum: 0 },
  units: [play(0, ...outputs(2, ar.PlayBuf(bufnum, kr.BufRateScale(bufnum), 1, 0, 0, 2)))],
});
const warning = (number) =>
  `def sampler uses buffer ${number}, which is empty; fill it with --buffer ${number}=FILE.wav`;

test('a WAV file of any rate and format plays at its own pitch and length', async () => {
  for (const [rate, format] of [
    [8000, 'u8'],
    [44100, 's16'],
    [96000, 'f32'],
  ]) {
    const wav = toWav(tone(rate, 440, 660), { format });
    const { channels, warnings } = await render(sampler, { buffer: { 0: wav } });
    assert.deepEqual(warnings, []);
    assert.ok(Math.abs(channels[0].length - 8820) <= 64);
    assert.deepEqual(
      channels.map((one) => Math.round(pitchOf(one, 44100) / 10)),
      [44, 66],
    );
  }
});

test('samples are kept exactly, at full scale and past it too', async () => {
  for (const samples of [
    [-1, 32767 / 32768, 0],
    [1, 0.5, 0],
    [0.1, -3, 0],
  ]) {
    const sound = { rate: 44100, channels: [Float32Array.from(samples)] };
    const { channels } = await render(sampler, { buffer: { 0: sound } });
    assert.deepEqual(channels[0].slice(0, 3), sound.channels[0]);
  }
});

test('a buffer that is not given gets a warning that names the flag', async () => {
  const buffer = { 3: tone(8000, 440) };
  const warningsWith = async (options) =>
    (await render(sampler, { seconds: 0.1, ...options })).warnings;
  assert.deepEqual(await warningsWith({}), [warning(0)]);
  assert.deepEqual(await warningsWith({ buffer }), [warning(0)]);
  assert.deepEqual(await warningsWith({ set: { bufnum: 9 } }), [warning(9)]);
  assert.deepEqual(await warningsWith({ buffer, set: { bufnum: 3 } }), []);
  assert.equal((await info(sampler)).warnings[0], warning(0));
  assert.equal((await pack([sampler], { seconds: 0.1 })).warnings[0], warning(0));
});

test('every family tells of a missing buffer', async () => {
  const users = [
    ar.Osc(7, 440, 0),
    ar.VOsc(7, 440, 0),
    ar.Shaper(7, 0),
    ar.BufCombL(7, 0, 0.1, 1),
    ar.RecordBuf(7, 0, 1, 0, 1, 1, 1, 0, 0),
    ar.DelTapWr(7, 0),
    ar.GrainBuf(0, 1, 7, 1, 0, 2, 0, -1, 9),
    ar.GrainSin(0, 1, 440, 0, 7, 9),
    ar.TGrains(0, 7, 1, 0, 1, 0, 1, 4),
    ar.Warp1(7, 0, 1, 1, -1, 2, 0, 1),
    ar.IFFT(kr.FFT(7, ar.SinOsc(440, 0), 0.5, 0, 1, 0), 0, 0),
    ar.Duty(1, 0, 0, dr.Dbufrd(7, 0, 1)),
  ];
  for (const unit of users) {
    const { warnings, channels } = await render(defFile({ units: [play(0, unit)] }), {
      seconds: 0.01,
    });
    assert.match(`${warnings}`, /--buffer 7=/, unit.name);
    assert.equal(peak(channels[0]), 0);
  }
});

test('buffers go with the def into links, instruments and files that scsynth still plays', async () => {
  const buffer = { 0: toWav(tone(4000, 440)) };
  const piece = await load(sampler, { buffer });
  const expected = (await render(sampler, { buffer })).channels;
  assertSameSound((await render(await load(sampler), { buffer })).channels, expected);
  assertSameSound((await render(`#${await toLink(piece)}`)).channels, expected);
  assert.ok(peak((await render(await convert(piece, 'json'))).channels[0]) > 0.4);
  assert.deepEqual((await info(piece)).buffers, [
    { number: 0, channels: 1, rate: 4000, frames: 800 },
  ]);

  const file = await convert(piece, 'scsyndef');
  const sound = tone(8000, 300);
  const options = { seconds: 0.1, buffer: { 0: sound } };
  const [theirs] = runScsynth(file, [[0, '/s_new', 'sampler', 1000, 1, 0]], options);
  const [ours] = (await render(file, options)).channels;
  assert.equal(difference({ theirs, ours }, 70), undefined);
});

test('a def that is picked from a file keeps the buffers', async () => {
  const units = [play(0, ar.PlayBuf(0, 1, 1, 0, 0, 2))];
  const file = defFile([
    { name: 'first', units: [] },
    { name: 'second', units },
  ]);
  const piece = await load(file, { pick: 'second', buffer: { 0: tone(8000, 440) } });
  assert.ok(peak((await render(piece)).channels[0]) > 0.4);
});

test('voices share a given buffer, and a seek undoes what they wrote', async () => {
  const sum = ar.RecordBuf(0, 0, 1, 1, 1, 1, 1, 0, ar.DC(0.25));
  const file = defFile({ units: [sink(sum), play(0, ar.PlayBuf(0, 1, 1, 0, 1, 0))] });
  const buffer = { 0: { rate: 44100, channels: [new Float32Array(640).fill(0.125)] } };
  const reader = await stream(file, { buffer, voices: 2 });
  const block = new Float32Array(64);
  for (let pass = 0; pass < 2; pass++) {
    reader.seek(0);
    reader.start();
    reader.start();
    reader.read([block]);
    assert.equal(block[9], 0.375 + 0.625);
  }
});

test('wrong buffers are refused', async () => {
  const refused = (buffer, code, message) =>
    assertRefused(render(sampler, { buffer }), code, message);
  await refused({ 1024: tone(8000, 1) }, 'option', /number is 1024/);
  await refused({ kick: tone(8000, 1) }, 'option', /number is "kick"/);
  await refused(toWav(tone(8000, 1)), 'option', /an object of numbers and WAV files/);
  await refused({ 2: sampler }, 'invalid', /buffer 2 is not a WAV file/);
  await refused({ 2: null }, 'option', /buffer 2/);
  await refused({ 2: tone(8000, 1, 2, 3) }, 'unsupported', /buffer 2 has 3 channels/);
  const long = { rate: 44100, channels: [new Float32Array(2 ** 23).fill(0.1)] };
  await refused({ 0: long }, 'limit', /32 MiB/);

  const stored = (...words) =>
    Buffer.concat([sampler, ...[...words, sampler.length].map(int32), Buffer.from('ktbf')]);
  await assertRefused(load(stored(0x0102, 8000, 3, 0)), 'truncated', /a buffer/);
  await assertRefused(load(stored(0x0103, 8000, 0)), 'invalid', /buffer 0 has a wrong/);
});

test('--buffer', () => {
  const [def, wav, out] = ['a.scsyndef', 'a=b.wav', 'out.wav'].map((name) =>
    join(scratchFolder(), name),
  );
  writeFileSync(def, sampler);
  writeFileSync(wav, toWav(tone(22050, 440)));
  const run = (...flags) => kilotone(['render', def, '-o', out, '--seconds', '0.1', ...flags]);
  assert.equal(run('--buffer', `4=${wav}`, '--buffer', `5=${wav}`, '--set', 'bufnum=4').stderr, '');
  assert.ok(readFileSync(out).subarray(44).some(Boolean));
  assert.ok(run().stderr.includes(warning(0)));
  assert.match(run('--buffer', wav.replace('=', '')).stderr, /--buffer needs N=FILE.wav/);
  assert.match(run('--buffer', '0=nowhere.wav').stderr, /nowhere.wav/);
});
