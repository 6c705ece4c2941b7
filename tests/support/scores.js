// Songs of version 2 for tests: a plain tone of each engine, and scores at random.

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { examplePath, sonant } from './songs.js';

const defFile = (name) => readFileSync(examplePath(`synthdef/${name}.scsyndef`)).toString('base64');

/** A sine that starts and stops at once. */
export const OPL2_SINE = {
  engine: 'opl2',
  operators: [
    { amp: 0, attack: 15 },
    { attack: 0, sustain: 15, release: 3 },
  ],
};

export const INSTRUMENTS = {
  sonant: sonant({ env_sustain: 9000 }),
  opl2: OPL2_SINE,
  jagex: JSON.parse(readFileSync(examplePath('jagex/coin.json'))),
  synthdef: { engine: 'synthdef', data: defFile('bass') },
  zzfx: { engine: 'zzfx', frequency: 516.8, sustain: 0.2, delay: 0.01 },
};

const upTo = (max, min = 0) => fc.integer({ min, max });
const share = (least, most) => upTo(most * 20, least * 20).map((twentieths) => twentieths / 20);
const some = (fields) => fc.record(fields, { requiredKeys: [] });
const NOTES = [135, 139, 142, 147];

const anyCell = (changes) =>
  fc.oneof(
    { arbitrary: fc.constant(0), weight: 6 },
    { arbitrary: fc.constantFrom(...NOTES, -1), weight: 3 },
    {
      arbitrary: some({
        note: fc.constantFrom(...NOTES, -1),
        volume: share(0, 1),
        delay: share(0, 0.5),
        cut: share(0.55, 0.95),
        slide: upTo(5, -5),
        track: some({ volume: share(0, 2), pan: share(-1, 1) }),
        instrument: some(changes),
        over: share(0, 6),
      }),
      weight: 2,
    },
  );

const KIT = {
  engine: 'kit',
  notes: {
    135: { instrument: INSTRUMENTS.sonant, note: 120, volume: 0.5 },
    139: OPL2_SINE,
    142: INSTRUMENTS.jagex,
    147: { ...OPL2_SINE, drum: 'tom' },
  },
};

const SWEPT = sonant({
  fx_filter: 2,
  fx_freq: 3000,
  fx_resonance: 200,
  lfo_fx_freq: 1,
  lfo_freq: 6,
  lfo_amt: 99,
});

/** Instruments, each with values that its commands may set. */
export const PLAYERS = [
  [SWEPT, { osc1_waveform: upTo(3), env_release: upTo(9000), fx_pan_amt: upTo(200) }],
  [sonant({ noise_fader: 60 }), {}],
  [OPL2_SINE, { Feedback: upTo(7), 'carrier.release': upTo(5), 'carrier.wave': upTo(3) }],
  [INSTRUMENTS.jagex, {}],
  [INSTRUMENTS.synthdef, { amp: share(0.1, 0.5) }],
  [INSTRUMENTS.zzfx, { shape: upTo(5), release: share(0, 0.5) }],
  [{ ...INSTRUMENTS.zzfx, zzfxm: true }, { noise: upTo(2) }],
  [KIT, {}],
];

const anyTrack = (players) =>
  fc.constantFrom(...players).chain(([instrument, changes]) => {
    const row = fc.oneof(anyCell(changes), fc.array(anyCell(changes), { maxLength: 5 }));
    const pattern = fc.array(row, { minLength: 7, maxLength: 7 }).map((rows) => [142, ...rows]);
    return fc.tuple(
      fc.constant(instrument),
      fc.array(upTo(2), { maxLength: 3 }).map((steps) => [1, ...steps]),
      fc.array(pattern, { minLength: 2, maxLength: 2 }),
      some({ volume: share(0.2, 1), pan: share(-1, 1) }),
    );
  });

/** Songs of a second or two that use all of the score. */
export const anyScore = (players = PLAYERS) =>
  fc.tuple(
    upTo(5000, 600).map((halves) => halves / 2),
    fc.array(anyTrack(players), { minLength: 1, maxLength: 2 }),
    fc.record(
      {
        patternRows: fc.constant(8),
        stepRows: fc.array(upTo(8, 3), { maxLength: 3 }),
        loop: upTo(2),
        swing: share(0, 0.5),
        tempo: fc.tuple(upTo(20, 1), upTo(3000, 200)).map((change) => [change]),
        tuning: upTo(460, 420),
        volume: share(0.2, 1),
      },
      { requiredKeys: ['patternRows'] },
    ),
  );
