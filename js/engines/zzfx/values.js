// The 21 values of a ZzFX effect, in the order of zzfx()'s arguments and under their names.

/**
 * @typedef {object} Value
 * @property {string} name
 * @property {string} label
 * @property {number} usual what a hole stands for
 * @property {number} least of a slider. Published effects go far past both ends, and are accepted
 * @property {number} most
 * @property {number} step
 * @property {string} unit or ''
 */

/** @type {[string, string, number, number, number, number, string?][]} */
const TABLE = [
  ['volume', 'Volume', 1, 0, 5, 0.01],
  ['randomness', 'Randomness', 0.05, 0, 1, 0.01],
  ['frequency', 'Frequency', 220, 0, 5000, 1, 'Hz'],
  ['attack', 'Attack', 0, 0, 3, 0.01, 's'],
  ['sustain', 'Sustain', 0, 0, 3, 0.01, 's'],
  ['release', 'Release', 0.1, 0, 3, 0.01, 's'],
  ['shape', 'Shape', 0, 0, 5, 1],
  ['shapeCurve', 'Curve', 1, 0, 5, 0.01],
  ['slide', 'Slide', 0, -100, 100, 0.1, '500 Hz/s'],
  ['deltaSlide', 'Delta slide', 0, -100, 100, 0.1, '500 Hz/s²'],
  ['pitchJump', 'Pitch jump', 0, -1000, 1000, 1, 'Hz'],
  ['pitchJumpTime', 'Jump time', 0, 0, 1, 0.01, 's'],
  ['repeatTime', 'Repeat time', 0, 0, 1, 0.01, 's'],
  ['noise', 'Noise', 0, 0, 10, 0.1],
  ['modulation', 'Modulation', 0, -500, 500, 0.1, 'Hz'],
  ['bitCrush', 'Bit crush', 0, 0, 1, 0.01, '100 frames'],
  ['delay', 'Delay', 0, 0, 1, 0.01, 's'],
  ['sustainVolume', 'Sustain volume', 1, 0, 1, 0.01],
  ['decay', 'Decay', 0, 0, 1, 0.01, 's'],
  ['tremolo', 'Tremolo', 0, 0, 1, 0.01],
  ['filter', 'Filter', 0, -5000, 5000, 1, '2 Hz'],
];

/** @type {Value[]} */
export const VALUES = TABLE.map(([name, label, usual, least, most, step, unit = '']) => ({
  name,
  label,
  usual,
  least,
  most,
  step,
  unit,
}));

/** What the whole numbers of `shape` stand for. ZzFXM has all but the last. */
export const SHAPES = ['Sine', 'Triangle', 'Saw', 'Tangent', 'Noise', 'Square'];
