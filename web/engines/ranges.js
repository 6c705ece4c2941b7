// What the panels of Sonant and of SoundBox, its descendant, have in common.

/** @import { Choice } from '../widgets/form.js' */

/** @type {Choice[]} */
export const WAVES = [
  [0, 'Sine', 'sine'],
  [1, 'Square', 'square'],
  [2, 'Saw', 'saw'],
  [3, 'Triangle', 'triangle'],
];

export const BYTE = { max: 255 };
export const RATE = { max: 16, hint: 'At 8 it repeats every row, and each step doubles the speed' };
