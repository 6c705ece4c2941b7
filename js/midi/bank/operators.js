// Shorthand for the bank's operators. The parameters are those of docs/opl2.md.
//
// A modulator's `amp` sets the brightness: 27 is an index of about 1, and 8 more doubles it.
// A `decay` of 10 falls by 40 dB in a second, and an `attack` of 10 takes a sixth of one.

/** @typedef {Record<string, number>} Operator */

/**
 * It falls to `sustain`, and stays there for as long as the key is down.
 * @type {(attack: number, decay: number, sustain: number, release: number) => Operator}
 */
export const held = (attack, decay, sustain, release) => ({ attack, decay, sustain, release });

/**
 * It dies away, and sooner once the key is up.
 * @type {(decay: number, release: number) => Operator}
 */
export const damped = (decay, release) => held(1, decay, 0, release);

/**
 * It dies away, whatever the key does.
 * @type {(decay: number) => Operator}
 */
export const struck = (decay) => held(0, decay, 0, decay);

/** A modulator that makes noise, if it has full feedback. */
export const noise = () => ({ amp: 63, fscale: 12, ...held(0, 15, 15, 15) });

/** @type {(Feedback: number, modulator: Operator, carrier: Operator) => import('../../song/score.js').Instrument} */
export const fm = (Feedback, modulator, carrier) => ({
  engine: 'opl2',
  Feedback,
  operators: [modulator, carrier],
});

/**
 * Both operators are heard.
 * @type {typeof fm}
 */
export const pair = (Feedback, first, second) => ({ ...fm(Feedback, first, second), Network: 0 });
