// New Jagex effects, most of them in layers. Their volume is set afterwards, by measuring them.

import { effect, points, struck } from './shorthand.js';

/** @import { Dice } from '../../model/dice.js' */

/**
 * A tone that dies away while its pitch moves, fast at first, to `ratio` times its start.
 * @type {(wave: string, hertz: number, ratio: number, ms: number, start?: number) => object}
 */
const tone = (wave, hertz, ratio, ms, start = 0) => ({
  start: Math.round(start),
  duration: Math.round(ms),
  pitch: {
    wave,
    from: Math.round(hertz),
    to: Math.round(hertz * ratio),
    points: points(0, 0, 30, 65, 100, 100),
  },
  volume: struck(40),
});

/** Notes at these semitones, of which the last rings on.
 * @type {(dice: Dice, hertz: number, semitones: number[]) => object} */
function arpeggio(dice, hertz, semitones) {
  const [wave, ms] = [dice.pick('sine', 'square'), dice.between(50, 90)];
  const lengthOf = (/** @type {number} */ i) => ms * (i < semitones.length - 1 ? 2 : 6);
  return effect(
    ...semitones.map((up, i) => tone(wave, hertz * 2 ** (up / 12), 1, lengthOf(i), i * ms)),
  );
}

/** Falling noise over a falling sine. @type {(dice: Dice, hertz: number, ms: number) => object} */
const blow = (dice, hertz, ms) =>
  effect(
    tone('noise', hertz, dice.between(0.03, 0.2), ms),
    tone('sine', dice.between(100, 220), 0.3, ms * 0.6),
  );

/** @type {import('../index.js').Generators} */
export const JAGEX_GENERATORS = {
  coin: (dice) => arpeggio(dice, dice.between(800, 1500), [0, dice.pick(4, 5, 7, 12)]),
  jump: (dice) =>
    effect(
      tone(
        dice.pick('sine', 'square'),
        dice.between(150, 360),
        dice.between(2, 3.5),
        dice.between(180, 380),
      ),
    ),
  hit: (dice) => blow(dice, dice.between(400, 1400), dice.between(120, 260)),
  explosion: (dice) => blow(dice, dice.between(120, 500), dice.between(700, 1600)),
  laser(dice) {
    const [hertz, ms] = [dice.between(1200, 3000), dice.between(160, 400)];
    const beam = (/** @type {number} */ by) =>
      tone(dice.pick('saw', 'square'), hertz * by, dice.between(0.04, 0.15), ms);
    return effect(beam(1), beam(dice.between(0.5, 0.95)));
  },
  powerUp: (dice) =>
    arpeggio(
      dice,
      dice.between(260, 560),
      dice.pick([0, 4, 7, 12], [0, 5, 9, 12, 17], [0, 7, 12, 16, 19, 24]),
    ),
  blip: (dice) =>
    effect(
      tone(
        dice.pick('sine', 'square'),
        dice.between(400, 1500),
        dice.pick(1, 1.2),
        dice.between(60, 130),
      ),
    ),
};
