// What each part of version 2 of the score does to the sound, on every engine.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { info, load, loadAll, render, stream } from '../../js/index.js';
import { Timeline } from '../../js/song/timeline.js';
import {
  amplitudeAt,
  assertRefused,
  assertSameSound,
  cents,
  decibels,
  noteHertz,
  peak,
  pitchOf,
  rms,
  snr,
} from '../support/audio.js';
import { INSTRUMENTS, OPL2_SINE } from '../support/scores.js';
import { sonant } from '../support/songs.js';

const ROW = 4096;
const song = (instrument, rows, extras = {}, sequence = [1]) => [
  ROW,
  [[instrument, sequence, [rows]]],
  { patternRows: 8, ...extras },
];
const soundOf = async (source, options) => (await render(source, options)).channels;
const leftOf = async (source) => (await soundOf(source, { seconds: 1 }))[0];
const rowsOf = (samples, from, to) => samples.subarray(from * ROW, to * ROW);
const near = (actual, expected, within) =>
  assert.ok(Math.abs(actual - expected) <= within, `${actual}, not ${expected}`);

const CLICK = sonant({ osc1_waveform: 1, env_attack: 0, env_sustain: 20, env_release: 0 });
const onsetsIn = (samples) =>
  [...samples.keys()].filter(
    (i) => Math.abs(samples[i]) > 0.01 && !(Math.abs(samples[i - 1]) > 0.01),
  );

for (const [engine, instrument] of Object.entries(INSTRUMENTS)) {
  test(`${engine}: a chord is the sum of its notes, and each column has its own note-off`, async () => {
    const columns = [135, 139, 142, 147, 151].map((note, i) => [note, ...Array(i).fill(0), -1]);
    const chord = await leftOf(
      song(
        instrument,
        [0, 1, 2, 3, 4, 5].map((row) => columns.map((one) => one[row] ?? 0)),
      ),
    );
    const sum = new Float32Array(chord.length);
    for (const rows of columns)
      (await leftOf(song(instrument, rows))).forEach((x, i) => {
        sum[i] += x;
      });
    // Some of the chip's channels come out a sample later than others, so there only levels agree.
    if (engine !== 'opl2') assert.ok(snr([sum], [chord]) > 100);
    for (const [note] of columns) {
      for (let row = 0; row < 6; row++) {
        const level = (samples) =>
          amplitudeAt(rowsOf(samples, row, row + 1), 44100, noteHertz(note));
        near(level(chord), level(sum), 0.005);
      }
    }
  });

  test(`${engine}: a note has a volume, which later rows can set and fade`, async () => {
    const full = await leftOf(song(instrument, [135]));
    const gain = (samples, from, to) =>
      decibels(rms(rowsOf(samples, from, to)) / rms(rowsOf(full, from, to)));
    near(gain(await leftOf(song(instrument, [{ note: 135, volume: 0.25 }])), 0, 2), -12.04, 0.1);
    const set = await leftOf(song(instrument, [135, { volume: 0.5 }]));
    near(gain(set, 0, 0.95), 0, 0.001);
    near(gain(set, 1.05, 2), -6.02, 0.1);
    const faded = await leftOf(song(instrument, [135, { volume: 0, over: 1 }]));
    near(gain(faded, 1.4, 1.6), -6, 0.8);
    assert.ok(peak(rowsOf(faded, 2.1, 8)) < 2e-4);
  });

  test(`${engine}: a delay and a cut are a note and a note-off within a row`, async () => {
    const coarse = song(instrument, [{ note: 135, delay: 0.25, cut: 0.75 }]);
    const fine = [ROW / 4, [[instrument, [1], [[0, 135, 0, -1]]]]];
    assertSameSound([await leftOf(coarse)], [await leftOf(fine)]);
  });

  test(`${engine}: a tuning moves every note`, async () => {
    const up = await leftOf(song(instrument, [135], { tuning: 2 * 434.0821742973617 }));
    assert.ok(snr([await leftOf(song(instrument, [147]))], [up]) > 80);
  });

  test(`${engine}: in a kit, it plays its own note at its own volume`, async () => {
    const notes = { 100: { instrument, note: 140, volume: 0.5 }, 101: CLICK };
    const kit = await leftOf(song({ engine: 'kit', notes }, [100, 0, [0, 101], -1]));
    const alone = await leftOf(song(instrument, [{ note: 140, volume: 0.5 }, 0, 0, -1]));
    const click = await leftOf(song(CLICK, [0, 0, 147]));
    assert.ok(snr([alone.map((x, i) => x + click[i])], [kit]) > 100);
  });
}

test('A is within 3 cents of the stated pitch', async () => {
  const sine = sonant({ env_sustain: 40000 });
  for (const tuning of [415, 440, 443]) {
    for (const instrument of [sine, OPL2_SINE, INSTRUMENTS.synthdef]) {
      for (const [name, factor] of [
        ['A-2', 1 / 4],
        ['A-4', 1],
      ]) {
        const samples = rowsOf(await leftOf(song(instrument, [name], { tuning })), 1, 7);
        const level = (off) => amplitudeAt(samples, 44100, tuning * factor * 2 ** (off / 1200));
        assert.ok(level(-6) < level(0) && level(6) < level(0), `${name} at ${tuning}`);
      }
    }
  }
});

test('a slide moves a held note, and the next note starts afresh', async () => {
  const rows = [135, { slide: 12, over: 2 }, 0, 0, 0, 135];
  const samples = await leftOf(song(OPL2_SINE, rows));
  const start = pitchOf(rowsOf(samples, 0.1, 0.9), 44100);
  const risen = (from, to) => cents(pitchOf(rowsOf(samples, from, to), 44100), start);
  near(risen(1.8, 2.2), 600, 25);
  near(risen(3.1, 4.9), 1200, 3);
  near(risen(6, 7.9), 0, 1);

  const { synthdef } = INSTRUMENTS;
  assertSameSound(
    [await leftOf(song(synthdef, [{ note: 135, slide: 7 }]))],
    [await leftOf(song(synthdef, [142]))],
  );
  const [before, after] = [0.5, 1].map((octaves) => 172.265625 * 2 ** (7 / 12 + 2 * octaves - 1));
  const slid = rowsOf(await leftOf(song(synthdef, rows)), 3.1, 4.9);
  assert.ok(amplitudeAt(slid, 44100, after) > 30 * amplitudeAt(slid, 44100, before));
  assert.match((await load(song(sonant(), rows))).warnings[0], /sonant notes cannot slide/);
});

test('a command sets a value of the instrument before the notes of its row', async () => {
  const [modulator, carrier] = OPL2_SINE.operators;
  for (const [instrument, values, changed] of [
    [
      sonant(),
      { osc1_waveform: 2, env_release: 20000 },
      sonant({ osc1_waveform: 2, env_release: 20000 }),
    ],
    [
      sonant(),
      { fx_delay_time: 3, fx_delay_amt: 99, fx_pan_amt: 99 },
      sonant({ fx_delay_time: 3, fx_delay_amt: 99, fx_pan_amt: 99 }),
    ],
    [
      OPL2_SINE,
      { 'carrier.wave': 2, 'carrier.fscale': 11, 'carrier.release': 9 },
      { ...OPL2_SINE, operators: [modulator, { ...carrier, wave: 2, fscale: 11, release: 9 }] },
    ],
    [INSTRUMENTS.synthdef, { amp: 0.05 }, { ...INSTRUMENTS.synthdef, set: { amp: 0.05 } }],
  ]) {
    const commanded = await leftOf(song(instrument, [0, [135, { instrument: values }], 0, -1]));
    assert.ok(snr([await leftOf(song(changed, [0, 135, 0, -1]))], [commanded]) > 100);
    assert.ok(snr([await leftOf(song(instrument, [0, 135, 0, -1]))], [commanded]) < 20);
  }
});

test("commands set the track's volume and pan to the frame, or over some rows", async () => {
  const tone = sonant({ env_sustain: 40000 });
  const [plain] = await soundOf(song(tone, [135]));
  const rows = [
    135,
    { track: { volume: 2, pan: 0.5 }, delay: 0.3 },
    { track: { volume: 0 }, over: 4 },
  ];
  const [left, right] = await soundOf(song(tone, rows, { volume: 0.5 }));
  const at = Math.round(1.3 * ROW);
  const gains = (frame) =>
    [left, right].map((samples) => Math.round((1000 * samples[frame]) / plain[frame]) / 1000);
  assert.deepEqual(
    [at - 1, at, 5 * ROW, 6 * ROW].flatMap(gains).map(Math.abs),
    [0.5, 0.5, 0.5, 1, 0.125, 0.25, 0, 0],
  );
});

test('short steps, swing and changes of tempo place every row', async () => {
  const extras = { patternRows: 4, stepRows: [3, 0, 2], swing: 0.25, tempo: [[7, 500.5]] };
  const waltz = [1000, [[CLICK, [1, 1, 1, 1], [[147, 147, 147, 147]]]], extras];
  const expected = [0, 1250, 2000, 3000, 4250, 5000, 6250, 7000, 7626, 8001, 8627, 9002, 9628];
  assert.deepEqual(onsetsIn((await soundOf(waltz))[0]), expected);
  const timeline = new Timeline(waltz);
  assert.deepEqual(
    expected.map((_, row) => timeline.frameAt(row)),
    expected,
  );
  assert.deepEqual(
    expected.map((frame) => Math.floor(timeline.rowAt(frame))),
    [...expected.keys()],
  );
  assert.equal(timeline.rowAt(625), 0.5);
  assert.equal((await info(waltz)).tracks[0].notes, 13);

  const looped = await soundOf(waltz, { loops: 2, range: [6, 8] });
  const again = expected.slice(6).map((frame) => frame + 7626 - 6250);
  assert.deepEqual(onsetsIn(looped[0]), [...expected.slice(0, 8), ...again]);
});

test('a stated length cuts or pads, and further passes add to it', async () => {
  for (const [seconds, loops, frames] of [
    [0.1, 1, 4410],
    [3, 1, 132300],
    [1, 3, 44100 + 16 * ROW],
  ])
    assert.equal((await stream(song(sonant(), [147], { seconds }), { loops })).frames, frames);
});

test('sound effects travel with a song, and can be picked', async () => {
  const sounds = { coin: INSTRUMENTS.jagex, low: { instrument: sonant(), note: 120 } };
  const game = song(sonant(), [147], { sounds });
  assert.deepEqual((await load(game)).warnings, []);
  assert.deepEqual(
    (await loadAll(game)).map(({ name }) => name),
    ['song', 'coin', 'low'],
  );
  assertSameSound(await soundOf(game, { pick: 'low' }), await soundOf(sonant(), { note: 120 }));
});

const manyNames = Object.fromEntries(Array.from({ length: 31 }, (_, i) => [`c${i}`, 0]));
for (const [source, code, message] of [
  [song(sonant(), [Array(17).fill(147)]), 'limit', /row 1 has 17 columns; the limit is 16/],
  [song(sonant(), [[0, { volume: 2 }]]), 'invalid', /row 1, column 2: volume is 2/],
  [song(sonant(), [{ note: 147, delay: 1 }]), 'invalid', /delay is 1/],
  [song(sonant(), [{ note: 147, delay: 0.5, cut: 0.5 }]), 'invalid', /cut is 0.5; expected more/],
  [song(sonant(), [{ velocity: 1 }]), 'invalid', /no field "velocity"/],
  [
    song(sonant(), [{ instrument: { cutoff: 1 } }]),
    'invalid',
    /no field "cutoff"; it has osc1_oct/,
  ],
  [song(sonant(), [{ instrument: { fx_filter: 9 } }]), 'invalid', /fx_filter is 9/],
  [song(sonant(), [{ instrument: { env_attack: 3e6 } }]), 'invalid', /track 1: a Sonant value/],
  [song(OPL2_SINE, [{ instrument: { amp: 1 } }]), 'invalid', /modulator\. or carrier\./],
  [
    song(INSTRUMENTS.jagex, [{ instrument: { pitch: 1 } }]),
    'invalid',
    /jagex instrument has no value/,
  ],
  [song(INSTRUMENTS.synthdef, [{ instrument: { nope: 1 } }]), 'invalid', /no control "nope"/],
  [song(INSTRUMENTS.synthdef, [{ instrument: manyNames }]), 'limit', /the limit is 30/],
  [song({ engine: 'kit', notes: { 0: sonant() } }, []), 'invalid', /a note of the kit is "0"/],
  [song({ engine: 'kit', notes: { 9: { engine: 'kit' } } }, []), 'invalid', /note 9: the engine/],
  [song(sonant(), [], { patternRows: 257 }), 'invalid', /patternRows is 257/],
  [song(sonant(), [], { stepRows: [9] }), 'invalid', /stepRows, step 1 is 9/],
  [
    song(sonant(), [], {
      tempo: [
        [4, 99],
        [4, 99],
      ],
    }),
    'invalid',
    /change 2: the row is 4/,
  ],
  [song(sonant(), [], { loop: 8 }), 'invalid', /loop row is 8/],
  [
    song(CLICK, Array(256).fill(Array(16).fill(147)), { patternRows: 256 }, Array(4096).fill(1)),
    'limit',
    /8,388,608 notes/,
  ],
])
  test(`refused: ${message.source}`, () => assertRefused(load(source), code, message));

test('a kit warns of notes that it lacks', async () => {
  const { warnings } = await load(
    song({ engine: 'kit', notes: { 100: CLICK } }, [100, [101, 103]]),
  );
  assert.deepEqual(warnings, ['track 1: the kit has no sound for note 101, 103']);
});
