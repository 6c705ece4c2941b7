import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { convert, info, load, render, stream, toLink, toWav } from '../../js/index.js';
import * as small from '../../js/sonant.js';
import { assertRefused, assertSameSound, peak, readInBlocks, snr } from '../support/audio.js';
import { anySong, BUSY_SONG, forAll, pattern, sonant } from '../support/songs.js';

const soundOf = async (source, options) => (await render(source, options)).channels;
const stereo = (frames) => [new Float32Array(frames), new Float32Array(frames)];

/** The song with each track's steps in another order. */
const arranged = ([rowLen, tracks], order) => [
  rowLen,
  tracks.map(([instrument, sequence, patterns]) => [
    instrument,
    order.map((step) => sequence[step]),
    patterns,
  ]),
];

test('reads of 128 frames equal a render, at any rate', async () => {
  for (const rate of [44100, 48000, 22050]) {
    assertSameSound(
      await readInBlocks(BUSY_SONG, [128], { rate }),
      await soundOf(BUSY_SONG, { rate }),
    );
  }
});

test('the sizes of the reads never matter', () =>
  forAll(
    15,
    anySong,
    fc.array(fc.integer({ min: 1, max: 9000 }), { minLength: 2 }),
    async (song, sizes) => assertSameSound(await readInBlocks(song, sizes), await soundOf(song)),
  ));

test('what was rendered before never matters', async () => {
  const first = await soundOf(BUSY_SONG);
  await render(sonant({ noise_fader: 255, env_sustain: 500000 }));
  assertSameSound(await soundOf(BUSY_SONG), first);
});

test('after a seek, the notes and echoes are there', async () => {
  for (const options of [{}, { rate: 48000 }, { loops: 9 }]) {
    const whole = await soundOf(BUSY_SONG, options);
    const reader = await stream(BUSY_SONG, options);
    for (const frame of [whole[0].length - 40000, 1, 33333, 64001, 0]) {
      const block = stereo(5000);
      reader.seek(frame);
      assert.equal(reader.read(block), 5000);
      assert.ok(
        snr(
          whole.map((one) => one.subarray(frame, frame + 5000)),
          block,
        ) > 70,
        `frame ${frame}`,
      );
    }
    reader.seek(1e12);
    assert.equal(reader.read(stereo(8)), 0);
  }
});

test('a loop sounds as if it were written out, tails and all', async () => {
  assertSameSound(
    await soundOf(BUSY_SONG, { loops: 3 }),
    await soundOf(arranged(BUSY_SONG, [0, 1, 0, 1, 0, 1])),
  );
  assertSameSound(
    await soundOf(BUSY_SONG, { loops: 3, range: [0, 32] }),
    await soundOf(arranged(BUSY_SONG, [0, 0, 0, 1])),
  );
  assertSameSound(
    await soundOf([...BUSY_SONG, { loop: 32 }], { loops: 2 }),
    await soundOf(arranged(BUSY_SONG, [0, 1, 1])),
  );
});

test('an endless loop can be streamed and sought far, but not rendered', async () => {
  const reader = await stream(BUSY_SONG, { loops: Infinity });
  const [early, late] = [stereo(9000), stereo(9000)];
  assert.equal(reader.frames, Infinity);
  reader.seek(128000 * 8);
  reader.read(early);
  reader.seek(128000 * 80000);
  reader.read(late);
  assert.ok(snr(early, late) > 60);
  await assertRefused(render(BUSY_SONG, { loops: Infinity }), 'limit', /never ends/);
  await assertRefused(render(BUSY_SONG, { loops: 2000 }), 'limit', /97 minutes.*one hour/);
});

test('a lone instrument loops on the row after its end', async () => {
  const [left] = await soundOf(sonant(), { loops: 2 });
  assertSameSound([left.subarray(11026 + 1, 11026 + 7050)], [left.subarray(1, 7050)]);
  assert.equal(left.length, 11026 + 7050);
});

test('the last pass of a gated note is released after its hold', async () => {
  const bass = { engine: 'opl2', operators: [{}, { attack: 0, release: 3 }] };
  const [once] = await soundOf(bass, { hold: 0.2 });
  const [thrice] = await soundOf(bass, { hold: 0.2, loops: 3 });
  assert.equal(thrice.length, 2 * 11026 + once.length);
  assert.ok(peak(thrice.subarray(22052, 30000)) > 0.05 && peak(thrice.subarray(-50)) < 0.01);
});

test('wrong arguments are refused as options', async () => {
  await assertRefused(convert(BUSY_SONG), 'option', /format/);
  await assertRefused(render(BUSY_SONG, null), 'option', /options is null/);
  await assertRefused(render(sonant(), { effect: Buffer.of(1) }), 'invalid', /raw bytes/);
  await assertRefused(load('', { name: new URL('file:///a.json') }), 'empty', /a\.json/);
  assert.throws(() => toWav(Promise.resolve()), { code: 'option' });
});

test('a conversion warns of a loop point or a note that it drops', async () => {
  const looped = [...BUSY_SONG, { loop: 32 }];
  const low = { instrument: { engine: 'jagex', tones: [] }, note: 135 };
  for (const [source, write, warning] of [
    [looped, (piece) => convert(piece, 'h'), /no loop point/],
    [looped, (piece) => toLink(piece, { plSynth: true }), /no loop point/],
    [low, (piece) => convert(piece, 'synth'), /not 135/],
  ]) {
    const piece = await load(source);
    await write(piece);
    assert.match(piece.warnings.join(), warning);
  }
});

test('seconds cut a piece or fill it up', async () => {
  const whole = await soundOf(sonant());
  assertSameSound(
    await soundOf(sonant(), { seconds: 0.1 }),
    whole.map((one) => one.subarray(0, 4410)),
  );
  const [longer] = await soundOf(sonant(), { seconds: 1 });
  assert.deepEqual([longer.length, peak(longer.subarray(7050))], [44100, 0]);
});

test('trailing zeros are silence, and a track with no steps counts for nothing', async () => {
  const idle = [sonant({ env_release: 900000 }), [], []];
  assert.equal(
    (await info([100, [[sonant(), [1, 0, 0], [pattern([140])]], idle]])).frames,
    9600 + 7050,
  );
  assert.equal((await soundOf([100, []]))[0].length, 0);
});

test('volume and pan scale a track', async () => {
  const [track] = BUSY_SONG[1];
  const [left, right] = await soundOf([2000, [track]]);
  const faded = await soundOf([2000, [[...track, { volume: 0.5, pan: 0.5 }]]]);
  assertSameSound(faded, [left.map((x) => x / 4), right.map((x) => x / 2)]);
});

test('a note-off fades Sonant notes over their release', async () => {
  const instrument = sonant({ env_sustain: 50000, env_release: 2000 });
  const [held] = await soundOf([1000, [[instrument, [1], [pattern({ 0: 140, 9: 147 })]]]]);
  const [released] = await soundOf([
    1000,
    [[instrument, [1], [pattern({ 0: 140, 4: -1, 9: 147 })]]],
  ]);
  assertSameSound([released.subarray(1, 4000)], [held.subarray(1, 4000)]);
  assert.ok(Math.abs(released[5000] / held[5000] - 0.5) < 1e-3);
  assert.ok(peak(released.subarray(6000, 9000)) < 1e-9);
  assert.ok(peak(released.subarray(9000, 12000)) > 0.1);
});

test('wrong options are refused by name', async () => {
  for (const [name, value] of Object.entries({
    rate: 10,
    seconds: -1,
    loops: 1.5,
    note: 256,
    hold: 'x',
    range: [5, 2],
  })) {
    await assertRefused(render(BUSY_SONG, { [name]: value }), 'option', new RegExp(name));
  }
});

test('kilotone/sonant sounds the same, and refuses what it cannot play', async () => {
  for (const source of [BUSY_SONG, sonant(), await load(BUSY_SONG)]) {
    const options = { rate: 48000, loops: 2 };
    assertSameSound((await small.render(source, options)).channels, await soundOf(source, options));
  }
  for (const source of [
    'text',
    { instrument: sonant(), note: 300 },
    [...BUSY_SONG, { title: 'x' }],
    [100, [[{ engine: 'opl2' }, [1], []]]],
  ]) {
    await assert.rejects(small.load(source), small.KilotoneError);
  }
  await assert.rejects(small.render(sonant(), { effect: {} }), { code: 'unsupported' });
});
