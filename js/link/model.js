// Codes whole numbers bit by bit. Each context and each guess has counts of the bits that followed
// it before, and a mixer learns how far to trust them. Links depend on every number here: see
// docs/links.md.

/** For each version. They bound the time and the memory that any link can take. */
const MAX_BITS = [2 ** 21, 2 ** 20];

/** Thrown for content that the model does not take: too long, or too deep. */
export class TooLarge extends Error {}

/** Each field has contexts and weights of its own. */
export const [PLAIN, TYPE, LENGTH, NUMBER, DECIMAL, ATOM, BYTE, STEP, NOTE, FIELD_SET, CHOICE] =
  Array(11).keys();
const FIELDS = 11;

// A number's bits say: whether it is 0, how long it is, and then its digits.
const [IS_ZERO, IS_LONGER, DIGIT] = [0, 1, 2];
const PHASES = 3;

const MOST_INPUTS = 16;
const FIRST_WEIGHT = 8192; // in 65,536ths
const LARGEST_COUNT = 30;
const LARGEST_LOGIT = 2815; // in 256ths

// A slot holds the count of zeros, the count of ones, and a check on whose they are.
const SLOT_BITS = 20;
const SLOT_BYTES = 4;
const CHECK = 2;
const NO_SLOT = -1;

/** How strongly each pair of counts speaks for a 1. */
const COUNTS = 32;
const STRENGTHS = Int16Array.from({ length: COUNTS * COUNTS }, (_, i) => {
  const [zeros, ones] = [Math.floor(i / COUNTS), i % COUNTS];
  return ((ones - zeros) * (zeros && ones ? 512 : 768)) / (ones + zeros + 1);
});

/** The chance of a 1, in 65,536ths, for each logit from 0 up. */
function chances() {
  const table = new Uint16Array(LARGEST_LOGIT + 1);
  for (let logit = 0, odds = 2 ** 30; logit <= LARGEST_LOGIT; logit++, odds -= odds >> 8) {
    table[logit] = Math.floor(2 ** 46 / (2 ** 30 + odds));
  }
  return table;
}

const CHANCES = chances();

/** @type {(hash: number, number: number) => number} */
function mix(hash, number) {
  const product = Math.imul((hash + number + 1) | 0, 0x2f0b4c47);
  return product ^ (product >>> 15);
}

/** @param {number[]} numbers */
export function hashOf(...numbers) {
  let hash = 0;
  for (let i = 0; i < numbers.length; i++) hash = mix(hash, numbers[i]);
  return hash;
}

/** With this added, a number is a 1 and then its digits. @param {number} field */
const biasOf = (field) => (field === BYTE ? 256 : 1);

/** @type {(biased: number, phase: number, place: number) => number} */
function bitOf(biased, phase, place) {
  const rest = biased >>> place;
  return phase === DIGIT ? rest & 1 : rest > 1 ? 1 : 0;
}

export class Model {
  /**
   * Until this is replaced, the model only learns.
   * @type {{ bit(chance: number, bit: number): number }}
   */
  coder = { bit: (_, bit) => bit };

  #bitsLeft;
  #table = new Uint8Array(SLOT_BYTES << SLOT_BITS);
  #weights = new Int32Array(FIELDS * PHASES * MOST_INPUTS * 2).fill(FIRST_WEIGHT);
  #uses = new Int32Array(FIELDS * PHASES);
  #wasRight = new Uint8Array(FIELDS * MOST_INPUTS);

  // For each input to the bit at hand.
  #slots = new Int32Array(MOST_INPUTS);
  #strengths = new Int32Array(MOST_INPUTS);
  #weightIndices = new Int32Array(MOST_INPUTS);

  // For the number at hand.
  #seeds = new Int32Array(MOST_INPUTS);
  #path = 0;
  #alive = 0; // a bit for each guess that is right so far

  /** @param {number} version of the link */
  constructor(version = 1) {
    this.#bitsLeft = MAX_BITS[version - 1];
  }

  /** @param {number} key */
  #slotOf(key) {
    const table = this.#table;
    const slot = (key >>> (32 - SLOT_BITS)) * SLOT_BYTES;
    if (table[slot + CHECK] !== (key & 255)) {
      table[slot] = table[slot + 1] = 0;
      table[slot + CHECK] = key;
    }
    return slot;
  }

  /**
   * @param {number} mixer
   * @param {number} inputs
   * @returns {number} the chance of a 1
   */
  #predict(mixer, inputs) {
    const slots = this.#slots;
    const table = this.#table;
    const weights = this.#weights;
    const strengths = this.#strengths;
    const indices = this.#weightIndices;
    let sum = 0;
    for (let i = 0; i < inputs; i++) {
      const slot = slots[i];
      if (slot === NO_SLOT) continue;
      const zeros = table[slot];
      const ones = table[slot + 1];
      const isMixed = zeros && ones ? 1 : 0;
      const strength = STRENGTHS[zeros * COUNTS + ones];
      const index = (mixer * MOST_INPUTS + i) * 2 + isMixed;
      strengths[i] = strength;
      indices[i] = index;
      sum += strength * weights[index];
    }
    const likelier = CHANCES[Math.min(Math.floor(Math.abs(sum) / 65536), LARGEST_LOGIT)];
    return sum < 0 ? 65536 - likelier : likelier;
  }

  /**
   * @param {number} given
   * @param {number} mixer
   * @param {number} inputs
   */
  #bit(given, mixer, inputs) {
    if (!this.#bitsLeft--) throw new TooLarge();
    const chance = this.#predict(mixer, inputs);
    const bit = this.coder.bit(chance, given);
    const rate = 2 + Math.floor(2048 / (256 + this.#uses[mixer]++));
    const error = (bit * 65536 - chance) * rate;
    const table = this.#table;
    for (let i = 0; i < inputs; i++) {
      const slot = this.#slots[i];
      if (slot === NO_SLOT) continue;
      this.#weights[this.#weightIndices[i]] += (error * this.#strengths[i] + 32768) >> 16;
      if (table[slot + bit] < LARGEST_COUNT) table[slot + bit]++;
      // What has just been contradicted counts for less.
      const other = slot + 1 - bit;
      if (table[other] > 3) table[other] = (table[other] + 3) >> 1;
    }
    return bit;
  }

  /**
   * @type {(field: number, phase: number, place: number, value: number, seeds: number,
   *   guesses: number[]) => number}
   */
  #numberBit(field, phase, place, value, seeds, guesses) {
    const slots = this.#slots;
    const alive = this.#alive;
    const bias = biasOf(field);
    const mixer = field * PHASES + phase;
    let input = 0;
    for (; input < seeds; input++) slots[input] = this.#slotOf(mix(this.#seeds[input], this.#path));
    let ones = 0;
    for (let i = 0; i < guesses.length; i++, input++) {
      slots[input] = NO_SLOT;
      if (!((alive >> i) & 1)) continue;
      const bit = bitOf(guesses[i] + bias, phase, place);
      ones |= bit << i;
      const wasRight = this.#wasRight[field * MOST_INPUTS + i];
      slots[input] = this.#slotOf(mix(mix(mix(mixer, input), bit), wasRight));
    }
    slots[input] = this.#slotOf(mix(mix(mix(mixer, input), alive), ones));
    const bit = this.#bit(bitOf(value + bias, phase, place), mixer, input + 1);
    this.#alive &= bit ? ones : ~ones;
    this.#path = mix(this.#path, bit);
    return bit;
  }

  /**
   * Codes a number from 0 to 2^31 - 1, and returns it.
   * @param {number} field
   * @param {number | undefined} value nothing when reading
   * @param {number[]} contexts hashes of what is known so far
   * @param {number[]} guesses
   */
  number(field, value = 0, contexts, guesses = []) {
    const seeds = this.#seeds;
    const start = mix(0, field);
    for (let i = 0; i <= contexts.length; i++) seeds[i] = mix(mix(start, i), i && contexts[i - 1]);
    this.#path = 0;
    this.#alive = (1 << guesses.length) - 1;
    const count = contexts.length + 1;

    let digits = field === BYTE ? 8 : 0;
    while (
      field !== BYTE &&
      digits < 31 &&
      this.#numberBit(field, digits ? IS_LONGER : IS_ZERO, digits, value, count, guesses)
    )
      digits++;
    let biased = 1;
    while (digits--)
      biased = 2 * biased + this.#numberBit(field, DIGIT, digits, value, count, guesses);
    const result = biased - biasOf(field);
    for (let i = 0; i < guesses.length; i++) {
      if (guesses[i] || result)
        this.#wasRight[field * MOST_INPUTS + i] = guesses[i] === result ? 1 : 0;
    }
    return result;
  }
}
