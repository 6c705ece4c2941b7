// Songs for tests: made to order, or at random.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { SONANT_FIELDS } from '../../js/engines/sonant/instrument.js';
import { ROOT } from './command.js';

export const examplePath = (name) => join(ROOT, 'examples', name);
export const exampleSong = (name) => JSON.parse(readFileSync(examplePath(`songs/${name}.json`)));

const PLAIN_SINE = {
  osc1_oct: 8,
  osc1_vol: 200,
  env_attack: 50,
  env_sustain: 3000,
  env_release: 4000,
  env_master: 200,
};

/** A Sonant instrument: a plain sine, but for the named values. */
export const sonant = (values = {}) =>
  SONANT_FIELDS.map((name) => ({ ...PLAIN_SINE, ...values })[name] ?? 0);

/** A pattern from its notes by row. */
export const pattern = (notes) => Array.from({ length: 32 }, (_, row) => notes[row] ?? 0);

/** Three seconds with noise, long notes, an LFO, pan and echo. */
export const BUSY_SONG = [
  2000,
  [
    [
      sonant({
        osc1_waveform: 2,
        env_release: 30000,
        fx_filter: 2,
        fx_freq: 4000,
        fx_resonance: 150,
        lfo_fx_freq: 1,
        lfo_freq: 4,
        lfo_amt: 180,
        fx_delay_time: 5,
        fx_delay_amt: 120,
        fx_pan_freq: 5,
        fx_pan_amt: 150,
      }),
      [1, 2],
      [
        pattern({ 0: 140, 3: 143, 8: 147, 9: 152, 20: 135 }),
        pattern({ 0: 138, 6: 142, 16: 145, 30: 150 }),
      ],
    ],
    [
      sonant({ osc1_vol: 0, noise_fader: 90, env_sustain: 0, fx_delay_time: 2, fx_delay_amt: 60 }),
      [1, 1],
      [pattern({ 0: 147, 4: 147, 10: 147, 16: 147, 28: 147 })],
    ],
  ],
];

const upTo = (max, min = 0) => fc.integer({ min, max });
const oscillator = [upTo(9, 4), upTo(11), upTo(40), upTo(1), upTo(255, 40), upTo(3)];

/** Within the tracker's ranges, with a stable filter and no noise. */
export const anyInstrument = fc.tuple(
  ...oscillator,
  ...oscillator,
  fc.constant(0),
  ...[upTo(4000), upTo(4000), upTo(12000, 200), upTo(255, 20)],
  ...[upTo(4), upTo(11025, 200), upTo(255, 20)],
  ...[upTo(8), upTo(180), upTo(16), upTo(255)],
  ...[upTo(1), upTo(1), upTo(16), upTo(255), upTo(3)],
);

const anyPattern = fc
  .array(fc.oneof(fc.constant(0), upTo(160, 120)), { minLength: 31, maxLength: 31 })
  .map((notes) => [140, ...notes]);

export const anySong = fc.tuple(
  upTo(2500, 100),
  fc.array(
    fc.tuple(
      anyInstrument,
      fc.array(upTo(3), { maxLength: 2 }).map((steps) => [1, ...steps]),
      fc.array(anyPattern, { minLength: 1, maxLength: 2 }),
    ),
    { minLength: 1, maxLength: 3 },
  ),
);

export const forAll = (numRuns, ...parts) =>
  fc.assert(fc.asyncProperty(...parts), { seed: 1, numRuns, endOnFailure: true });
