// For the UGens whose formula depends on their inputs.

import { Obstacle } from '../../../generator.js';
import { isKnown } from '../graph.js';

/** @import { Unit } from './index.js' */

/** @type {(length: number, text: (index: number) => string, between: string) => string} */
export const repeated = (length, text, between) =>
  Array.from({ length }, (_, index) => text(index)).join(between);

/**
 * The option that `which` numbers, or the nearest.
 * @type {(which: string, count: number, option: (index: number) => string) => string}
 */
export const chosen = (which, count, option) =>
  `(${repeated(count, (i) => `${i + 1 < count ? `${which} < ${i + 1} ? ` : ''}${option(i)}`, ' : ') || 0})`;

/** An input that has to be known while packing. @type {(unit: Unit, index: number) => number} */
export function constantIn({ name, wires }, index) {
  const value = wires[index]?.now ?? 0;
  if (isKnown(value)) return value;
  throw new Obstacle(`its def varies input ${index} of ${name}`);
}
