/** @typedef {Record<string, number>} Operator */
/**
 * It falls to `sustain`, and stays there for as long as the key is down.
 * @type {(attack: number, decay: number, sustain: number, release: number) => Operator}
 */
export const held: (attack: number, decay: number, sustain: number, release: number) => Operator;
/**
 * It dies away, and sooner once the key is up.
 * @type {(decay: number, release: number) => Operator}
 */
export const damped: (decay: number, release: number) => Operator;
/**
 * It dies away, whatever the key does.
 * @type {(decay: number) => Operator}
 */
export const struck: (decay: number) => Operator;
export function noise(): {
    amp: number;
    fscale: number;
};
/** @type {(Feedback: number, modulator: Operator, carrier: Operator) => import('../../song/score.js').Instrument} */
export const fm: (Feedback: number, modulator: Operator, carrier: Operator) => import("../../song/score.js").Instrument;
/**
 * Both operators are heard.
 * @type {typeof fm}
 */
export const pair: typeof fm;
export type Operator = Record<string, number>;
