import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { test } from 'node:test';
import { jobFor } from '../../js/api/render.js';
import { GET_FRAMES, GET_MEMO } from '../../js/core/abi.js';
import { Core } from '../../js/core/core.js';
import { runtime } from '../../js/core/full.js';
import { load, render, stream, synthdefControls, synthdefInstrument } from '../../js/index.js';
import { makeCue } from '../../js/player/cue.js';
import {
  assertRefused,
  assertSameSound,
  cents,
  noteHertz,
  peak,
  pitchOf,
} from '../support/audio.js';
import { ar, defFile, kr, mul, outputs, play, sink, unary } from '../support/defs.js';
import { renderNative } from '../support/native.js';

const ROW = 3001;
const example = (name, choices) =>
  synthdefInstrument(
    readFileSync(new URL(`../../examples/synthdef/${name}.scsyndef`, import.meta.url)),
    choices,
  );
const from = (def) => synthdefInstrument(defFile(def));
const songOf = (instrument, notes, extras = {}) => [
  ROW,
  [[instrument, [1], [notes], extras]],
  { version: 1 },
];
const sound = async (...track) => (await render(songOf(...track))).channels;

const control = kr.Control();
const drone = (name, hertz) =>
  from({ controls: { [name]: 0 }, units: [play(0, ar.SinOsc(hertz, 1))] });
// A level of 1 that falls for 0.1 seconds after the gate, or from the start.
const gated = () =>
  from({
    controls: { gate: 0 },
    units: [play(0, kr.EnvGen(control, 1, 0, 1, 2, 1, 2, 1, -99, 1, 0, 1, 0, 0, 0.1, 1, 0))],
  });
const struck = () => from({ units: [play(0, ar.Line(1, 0, 0.1, 2))] });

test('notes are in tune and on their frame, by freq or by note, and mono is centred', async () => {
  for (const instrument of [
    await drone('freq', control),
    await drone('note', unary(17, control)),
  ]) {
    for (const note of [111, 147, 170]) {
      const [left, right] = await sound(instrument, [0, note, 0, 0, 0, 0, -1]);
      assert.equal(left.findIndex(Boolean), ROW);
      assert.ok(
        Math.abs(cents(pitchOf(left.subarray(ROW, 6 * ROW), 44100), noteHertz(note))) < 0.1,
      );
      assert.equal(peak(left.subarray(6 * ROW + 256)), 0);
      assertSameSound([right], [left]);
    }
  }
});

test('a gated note is held until the next event, and rings out beside the next note', async () => {
  const [left] = await sound(await gated(), [147, 0, 0, 0, 150, 0, 0, 0, -1]);
  const levels = [3.9 * ROW, 4 * ROW + 2205, 7.9 * ROW, 8 * ROW + 2205, 10 * ROW];
  assert.deepEqual(
    levels.map((at) => left[Math.round(at)].toFixed(1)),
    ['1.0', '1.5', '1.0', '0.5', '0.0'],
  );
});

test('a note without a gate rings on until a note-off fades it', async () => {
  const [left] = await sound(await struck(), [147, 147, 0, 0, 147, -1]);
  assert.equal(left[ROW].toFixed(2), (2 - ROW / 4410).toFixed(2));
  assert.ok(left[5 * ROW] > 0.3);
  assert.equal(peak(left.subarray(5 * ROW + 256)), 0);
});

test('a song lasts until its last note and its effect have rung out', async () => {
  const notes = [...Array(31).fill(0), 147];
  const [dry] = await sound(await example('pad'), notes);
  const [wet] = await sound(await example('pad'), notes, { effect: await example('reverb') });
  assert.ok(dry.length > 32 * ROW + 0.9 * 44100 && dry.length < 32 * ROW + 1.1 * 44100);
  assert.ok(peak(wet.subarray(dry.length)) > 1e-4 && peak(wet.subarray(-1000)) < 1e-4);
});

test('the example instruments are as loud as a Sonant note', async () => {
  for (const name of ['pad', 'bell', 'bass']) {
    const level = peak((await render(await example(name), { note: 123 })).channels[0]);
    assert.ok(level > 0.27 && level < 0.5, `${name}: ${level}`);
  }
});

test('an effect gets the track on whichever buses it reads', async () => {
  const halves = (bus) => outputs(2, ar.In(bus)).map((side) => mul(side, 0.5));
  const instrument = await example('pad');
  const dry = (await sound(instrument, [147])).map((one) => one.subarray(0, 9000));
  for (const def of [
    { units: [sink(ar.ReplaceOut(0, ...halves(0)))] },
    { units: [play(0, ...halves(2))] },
    { controls: { in_bus: 0 }, units: [play(0, ...halves(control))] },
    { controls: { bus: 16 }, units: [play(0, ...halves(control))] },
  ]) {
    const wet = await sound(instrument, [147], { effect: await from(def) });
    assertSameSound(
      wet.map((one) => one.subarray(0, 9000).map((x) => x * 2)),
      dry,
    );
  }
  await assertRefused(
    load(songOf(instrument, [147], { effect: instrument })),
    'invalid',
    /^track 1: def pad reads no bus/,
  );
});

test('a song sounds the same after a seek, and natively', async () => {
  for (const name of ['pad', 'bell']) {
    const song = songOf(await example(name), [
      140,
      0,
      143,
      147,
      ...Array(20).fill(0),
      150,
      152,
      -1,
    ]);
    const { channels } = await render(song);
    const reader = await stream(song);
    for (const frame of [23 * ROW + 7, 3 * ROW, 26 * ROW + 100]) {
      const block = [new Float32Array(9000), new Float32Array(9000)];
      reader.seek(frame);
      reader.read(block);
      assertSameSound(
        block,
        channels.map((one) => one.subarray(frame, frame + 9000)),
      );
    }
  }
  const song = songOf(await example('bass'), [111, 0, 123], { effect: await example('chorus') });
  assertSameSound(await renderNative(song, 2), (await render(song)).channels);
});

test('an instrument takes a variant and controls, and lists them', async () => {
  const marimba = await example('bell', { variant: 'marimba' });
  const { controls, variants } = await synthdefControls(marimba);
  assert.deepEqual([controls.decay, controls.amp, variants], [0.4, 0.4, ['marimba']]);
  assertSameSound(
    await sound(await example('bell', { set: controls }), [147]),
    await sound(marimba, [147]),
  );
  for (const [wrong, message] of [
    [{ set: { pitch: 1 } }, /no control "pitch"; it has freq, amp, decay, ratio, bright$/],
    [{ set: { amp: [1, 2] } }, /amp is given 2 values/],
    [{ variant: 'x' }, /no variant "x"; it has marimba$/],
    [{ def: 'x' }, /no def "x"/],
    [{ data: '*' }, /base64/],
  ]) {
    await assertRefused(load({ ...marimba, ...wrong }), 'invalid', message);
  }
  const tracks = [marimba, { ...marimba, def: 'x' }].map((one) => [one, [1], [[147]]]);
  await assertRefused(load([ROW, tracks, { version: 1 }]), 'invalid', /^track 2: the file has no/);
});

test("a player's job carries what the trials found, and the core goes by that", async () => {
  const song = songOf(await example('bell'), [140, 152], { effect: await example('echo') });
  const core = new Core(await WebAssembly.instantiate(await runtime.compile()));
  const tried = core.open(await jobFor(song, {}));
  // For each of three trials, its effort and what it found.
  const memos = Array.from({ length: 12 }, (_, i) => tried.get(GET_MEMO, i));
  assert.equal(tried.get(GET_MEMO, 12), 0);

  const cued = (await makeCue({ runtime, jobFor }, song, {}, 44100)).order.job;
  for (const i of [0, 2, 4, 6, 8, 10])
    assert.equal(cued.settings[cued.settings.indexOf(memos[i]) + 1], memos[i + 1]);
  const recalled = core.open({ ...cued, settings: memos });
  assert.deepEqual([recalled.size, recalled.get(GET_FRAMES)], [tried.size, tried.get(GET_FRAMES)]);

  const framesWith = (ring) =>
    core.open({ ...cued, settings: [...memos, memos[2], ring] }).get(GET_FRAMES);
  assert.equal(framesWith(memos[3] + 100), tried.get(GET_FRAMES) + 100);
  assert.equal(framesWith(1e30), tried.get(GET_FRAMES));
});
