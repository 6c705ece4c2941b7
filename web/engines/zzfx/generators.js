// New ZzFX effects. Their volume is set afterwards, by measuring them.

import { shortened } from '../../model/dice.js';
import { NOISE, SAW, SINE, SQUARE, TRIANGLE, zzfx } from './shorthand.js';

/** @import { Dice } from '../../model/dice.js' */

/** `slide` counts in these. */
const HERTZ_A_SECOND = 500;

/** A wave with a clear pitch, which the player does not vary. @param {Dice} dice */
const chime = (dice) => ({
  randomness: 0,
  shape: dice.pick(SINE, TRIANGLE, SQUARE),
  shapeCurve: dice.between(0.5, 1.4),
});

/** The pitch ends at `ratio` times its start.
 * @type {(frequency: number, ratio: number, seconds: number) => Record<string, number>} */
const glide = (frequency, ratio, seconds) => ({
  frequency,
  sustain: shortened(seconds / 4),
  release: shortened(seconds * 0.75),
  slide: shortened((frequency * (ratio - 1)) / seconds / HERTZ_A_SECOND),
});

/** @type {import('../index.js').Generators} */
export const ZZFX_GENERATORS = {
  coin(dice) {
    const frequency = dice.between(700, 1600);
    const pitchJumpTime = dice.between(0.04, 0.09);
    return zzfx({
      ...chime(dice),
      frequency,
      pitchJump: Math.round(frequency * dice.pick(1 / 4, 1 / 3, 1 / 2, 1)),
      pitchJumpTime,
      sustain: pitchJumpTime,
      release: dice.between(0.12, 0.35),
    });
  },
  jump: (dice) =>
    zzfx({
      ...chime(dice),
      ...glide(dice.between(160, 420), dice.between(1.8, 3.5), dice.between(0.13, 0.3)),
      attack: 0.005,
    }),
  hit: (dice) =>
    zzfx({
      ...glide(dice.between(180, 520), dice.between(0.1, 0.4), dice.between(0.09, 0.22)),
      shape: dice.pick(TRIANGLE, SAW, SQUARE),
      noise: dice.between(2, 12),
      bitCrush: dice.pick(0, 0.1, 0.2),
    }),
  explosion: (dice) =>
    zzfx({
      frequency: dice.between(40, 100),
      shape: NOISE,
      decay: dice.between(0.08, 0.2),
      sustainVolume: dice.between(0.3, 0.6),
      release: dice.between(0.4, 1.1),
      bitCrush: dice.between(0.15, 0.8),
      filter: dice.pick(0, dice.between(-300, -1500)),
    }),
  laser: (dice) =>
    zzfx({
      ...glide(dice.between(900, 2600), dice.between(0.03, 0.2), dice.between(0.1, 0.3)),
      shape: dice.pick(TRIANGLE, SAW, SQUARE),
      shapeCurve: dice.between(0.4, 1.5),
      delay: dice.pick(0, 0, dice.between(0.03, 0.09)),
    }),
  powerUp(dice) {
    const frequency = dice.between(240, 520);
    const step = dice.between(0.05, 0.1);
    return zzfx({
      ...chime(dice),
      frequency,
      sustain: dice.between(0.15, 0.3),
      release: dice.between(0.2, 0.4),
      slide: dice.pick(0, dice.between(1, 6)),
      pitchJump: Math.round(frequency / dice.pick(2, 3, 4)),
      pitchJumpTime: shortened(step * 0.8),
      repeatTime: step,
    });
  },
  blip: (dice) =>
    zzfx({
      ...chime(dice),
      frequency: dice.between(400, 1500),
      sustain: dice.between(0.02, 0.05),
      release: dice.between(0.02, 0.06),
    }),
};
