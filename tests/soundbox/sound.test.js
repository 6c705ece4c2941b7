import assert from 'node:assert/strict';
import { test } from 'node:test';
import { jobFor } from '../../js/api/render.js';
import { info, load, render, stream, toLink } from '../../js/index.js';
import { randomNumbers } from '../fuzz/mutation.js';
import {
  assertRefused,
  assertSameSound,
  cents,
  noteHertz,
  peak,
  pitchOf,
  readInBlocks,
  rms,
  snr,
} from '../support/audio.js';
import { renderNative, runNative } from '../support/native.js';
import { model, song, track } from './model.js';

const soundbox = (values) => ({ engine: 'soundbox', ...values });
const channelsOf = async (source, options) => (await render(source, options)).channels;

async function assertAsModelled(data, least = 55) {
  const ratio = snr(model(data), await channelsOf(data));
  assert.ok(ratio > least, `${ratio} dB for ${JSON.stringify(data.songData[0].i)}`);
}

const TUNE = { 0: 135, 3: [139, 0, 151], 6: 135, 9: [142, 130, 147, 154] };
const SAW = { osc1Waveform: 2, osc2Waveform: 1, osc2Volume: 90, osc2Detune: 11, cutoff: 120 };
const LFO = { ...SAW, lfoOn: 1, lfoAmount: 200, resonance: 120 };

const FEATURES = {
  'sines and triangles': { osc2Waveform: 3, osc2Volume: 100, osc2Semitone: 135 },
  'saws and squares': SAW,
  'a sweep': { ...SAW, osc1Sweep: 64, osc2Sweep: 1, attack: 20 },
  'the steepest sweep and decay': { ...SAW, osc1Sweep: 255, osc2Sweep: 20, decay: 255 },
  'no attack and no release': { ...SAW, attack: 0, release: 0, osc1Sweep: 64 },
  'an arpeggio': { ...SAW, chord: 0x47, chordSpeed: 5 },
  'an arpeggio faster than the frames': { chord: 0x7c, chordSpeed: 40 },
  'a high-pass': { ...SAW, filter: 1 },
  'a band-pass that rings': { ...SAW, filter: 3, cutoff: 9, resonance: 250 },
  'a filter of another number': { ...SAW, filter: 0 },
  ...Object.fromEntries(
    [0, 1, 2, 3].flatMap((lfoWaveform) =>
      [6, 13].map((lfoSpeed) => [
        `LFO waveform ${lfoWaveform} at speed ${lfoSpeed}`,
        { ...LFO, lfoWaveform, lfoSpeed },
      ]),
    ),
  ),
  distortion: { ...SAW, distortion: 20, drive: 200 },
  'a slow pan': { panAmount: 255, panSpeed: 3 },
  'a fast pan': { panAmount: 200, panSpeed: 16 },
  'an echo': { panAmount: 200, panSpeed: 6, echoAmount: 180, echoTime: 3 },
  'an echo at no distance': { ...SAW, echoAmount: 180 },
};
for (const [name, values] of Object.entries(FEATURES))
  test(`as the formulas have it: ${name}`, () => assertAsModelled(song([track(values, TUNE)])));

test('the edges of an A, which fall just on frames, are on the right side of them', () => {
  const values = { osc1Waveform: 1, osc2Waveform: 2, osc2Volume: 99, sustain: 60 };
  return assertAsModelled(song([track(values, { 0: 120, 4: 132, 8: 144 })]), 70);
});

const COMMANDS = {
  1: ['cutoff', 30],
  3: ['release', 70],
  4: ['echoTime', 7],
  5: ['echoAmount', 200],
  6: ['osc1Waveform', 3],
  8: ['filter', 1],
  12: ['echoTime', 1],
};
const BUSY = song([{ ...track({ ...LFO, lfoSpeed: 5 }, TUNE, COMMANDS), p: [1, 0, 1] }], {
  endPattern: 2,
});

test('commands last, and an echo that they start hears what came before', () =>
  assertAsModelled(BUSY));

test('an echo within a block, and within a vector', async () => {
  const values = { panAmount: 100, panSpeed: 2, echoAmount: 150, echoTime: 1 };
  for (const rowLen of [3, 7, 9, 300]) {
    const songData = [track(values, { 0: 150 }, {}, 200)];
    await assertAsModelled(song(songData, { rowLen, patternLen: 200 }));
  }
});

test('random instruments follow the formulas', async () => {
  const below = randomNumbers(17);
  for (let i = 0; i < 12; i++) {
    const of = (limit, names) => names.split(' ').map((name) => [name, below(limit)]);
    const values = Object.fromEntries([
      ...of(4, 'osc1Waveform osc2Waveform lfoWaveform filter lfoOn'),
      ...of(10, 'chordSpeed lfoSpeed panSpeed echoTime distortion'),
      ...of(50, 'attack sustain release decay'),
      ...of(255, 'osc2Volume osc2Detune osc1Sweep chord lfoAmount resonance panAmount echoAmount'),
    ]);
    await assertAsModelled(song([track({ ...values, cutoff: 20 + below(236) }, TUNE)]), 50);
  }
});

test('a note that finds no room to be kept has the same samples', async () => {
  // A command that is never reached in time makes every slot as large as the longest note.
  const values = { ...SAW, noise: 50, osc1Sweep: 30, release: 90 };
  const notes = { ...TUNE, 1: [120, 121, 122, 123], 2: [124, 125, 126, 127] };
  const commands = { 13: ['attack', 255], 14: ['sustain', 255], 15: ['release', 255] };
  const [kept, computed] = await Promise.all(
    [{}, commands].map((one) => channelsOf(song([track(values, notes, one)]))),
  );
  const start = (channels) => channels.map((samples) => samples.subarray(0, 12 * 2001));
  assertSameSound(start(computed), start(kept));
});

test('noise is white, of the right level, and the same every time', async () => {
  const hiss = soundbox({ osc1Volume: 0, noise: 255, attack: 0, sustain: 150, release: 0 });
  // The right side hears the sum before the filter.
  const raw = { ...hiss, drive: 0, echoAmount: 255 };
  const [, right] = await channelsOf(raw);
  assert.ok(Math.abs(rms(right) / ((80 * 255) / 32768 / Math.sqrt(3)) - 1) < 0.01);
  for (const lag of [1, 2, 3, 4, 8, 256]) {
    const sum = right.subarray(lag).reduce((total, x, i) => total + x * right[i], 0);
    assert.ok(Math.abs(sum / right.length / rms(right) ** 2) < 0.015, `lag ${lag}`);
  }
  assertSameSound([(await channelsOf(raw))[1]], [right]);
});

test('reads of any size, and the C library, give the same bits', async () => {
  const whole = await channelsOf(BUSY);
  assertSameSound(await readInBlocks(BUSY, [1, 128, 777]), whole);
  assertSameSound(await renderNative(BUSY, 2), whole);
});

test('a seek hears the commands, the notes and the echo from before it', async () => {
  const long = { ...BUSY, endPattern: 15 };
  long.songData = [{ ...track(SAW, TUNE, { 7: ['cutoff', 20], 8: ['echoAmount', 90] }) }];
  long.songData[0].i[28] = 2;
  long.songData[0].c.push(track({}, TUNE).c[0]);
  long.songData[0].p = [1, ...Array(15).fill(2)];
  const [at, frames] = [400001, 30000];
  const reader = await stream(long);
  reader.seek(at);
  const heard = [new Float32Array(frames), new Float32Array(frames)];
  reader.read(heard);
  reader.close();
  const expected = (await channelsOf(long)).map((samples) => samples.subarray(at, at + frames));
  assert.ok(snr(expected, heard) > 75);
});

test('a lone instrument is in tune with the other engines, and lasts through its echo', async () => {
  const lone = soundbox({ attack: 0, sustain: 70, release: 10, echoAmount: 64, echoTime: 8 });
  const [left] = await channelsOf(lone, { note: 150 });
  assert.equal(left.length, 20000 + 2 * 4 * 5513);
  assert.ok(Math.abs(cents(pitchOf(left.subarray(500, 19000), 44100), noteHertz(150))) < 0.1);
  assert.equal((await info(lone)).engine, 'soundbox');
});

const ORGAN = soundbox({ attack: 0, sustain: 100, release: 20 });
const oneTrack = (instrument, rows) => [4000, [[instrument, [1], [rows]]]];

test('a note has its volume, and a note-off fades only its column', async () => {
  const [full] = await channelsOf(oneTrack(ORGAN, [140]));
  const [half] = await channelsOf(oneTrack(ORGAN, [{ note: 140, volume: 0.5 }]));
  assert.ok(snr([full], [half.map((x) => 2 * x)]) > 100);

  const [ended] = await channelsOf(oneTrack(ORGAN, [[140, 147], 0, [0, -1]]));
  const part = (samples, from, to) => [samples.subarray(from, to)];
  assert.ok(snr(part(full, 8000, 9000), part(ended, 8000, 9000)) < 10);
  assert.ok(snr(part(full, 9800, 40000), part(ended, 9800, 40000)) > 90);

  const [faded] = await channelsOf(oneTrack(ORGAN, [140, { volume: 0, over: 4 }]));
  const level = peak(faded.subarray(11850, 12150)) / peak(full);
  assert.ok(Math.abs(level - 0.5) < 0.02, level);
  assert.ok(peak(faded.subarray(20200)) < 1e-5);
});

test('in a kit, each note has its own instrument', async () => {
  const drum = soundbox({ osc1Sweep: 64, cutoff: 20 });
  const notes = { 100: { instrument: drum, note: 120 }, 101: { instrument: ORGAN, note: 150 } };
  const kit = await channelsOf(oneTrack({ engine: 'kit', notes }, [100, 101, 100]));
  const tracks = [oneTrack(drum, [120, 0, 120]), oneTrack(ORGAN, [0, 150])];
  assert.ok(snr(await channelsOf([4000, tracks.flatMap(([, one]) => one)]), kit) > 100);
});

test('songs and instruments come back from their links', async () => {
  for (const source of [BUSY, ORGAN]) {
    const piece = await load(source);
    assert.deepEqual(await load(await toLink(piece)), piece);
  }
});

test('the wildest values give finite sound', async () => {
  const wild = { ...LFO, osc1Semitone: 255, lfoWaveform: 1, lfoAmount: 255, resonance: 254 };
  for (const lfoSpeed of [8, 10, 11, 12, 255]) {
    const values = { ...wild, lfoSpeed, cutoff: 255, panSpeed: 255, panAmount: 255, drive: 255 };
    const songData = [track({ ...values, echoAmount: 255, echoTime: 1 }, { 0: 255, 1: 1 })];
    const data = song(songData, { rowLen: 40, endPattern: 20 });
    for (const samples of await renderNative(data, 2)) assert.ok(samples.every(Number.isFinite));
  }
});

test('wrong values are refused by name, and by the core too', async () => {
  await assertRefused(load(soundbox({ lfoWaveform: 4 })), 'invalid', /lfoWaveform is 4/);
  await assertRefused(load(soundbox({ cutof: 4 })), 'invalid', /no field "cutof"/);
  const command = (instrument) => load(oneTrack(ORGAN, [{ instrument }]));
  await assertRefused(command({ cutoff: 256 }), 'invalid', /row 1.*cutoff is 256/);
  await assertRefused(command({ fx_freq: 1 }), 'invalid', /"fx_freq".*SoundBox value/);

  const job = await jobFor(soundbox({ osc1Waveform: 3, osc1Volume: 201 }), {});
  job.data[job.data.indexOf(201) - 1] = 4;
  assert.match(runNative(job).refusal, /SoundBox value is out of range/);

  const crowd = [1, [[ORGAN, Array(200).fill(1), [Array(32).fill(140)]]]];
  await assertRefused(load(crowd), 'limit', /track 1.*limit of 4096/);
});
