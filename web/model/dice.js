/** Random choices, which are the same for the same seed. */
export class Dice {
  #state;

  /** @param {number} seed a whole number */
  constructor(seed) {
    this.#state = seed;
  }

  /** From 0 to under 1. The count is hashed, so that neighbouring seeds have nothing in common. */
  #next() {
    this.#state = (this.#state + 0x9e3779b9) | 0;
    let bits = Math.imul(this.#state ^ (this.#state >>> 16), 0x85ebca6b);
    bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
    return ((bits ^ (bits >>> 16)) >>> 0) / 2 ** 32;
  }

  /** By ratio, as pitches and times are heard, so both have one sign.
   * @type {(from: number, to: number) => number} */
  between(from, to) {
    return shortened(from * (to / from) ** this.#next());
  }

  /** @type {<T>(...choices: T[]) => T} */
  pick(...choices) {
    return choices[Math.floor(this.#next() * choices.length)];
  }
}

/** Two digits are enough to hear, and keep links and packed scripts short. @param {number} value */
export const shortened = (value) => Number(value.toPrecision(2));
