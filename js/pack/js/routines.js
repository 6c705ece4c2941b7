// Has each routine write its code for all of its uses, and puts the loops round it.

import { code, namesIn, write } from '../../base/code.js';
import { columnsIn, termOf, termsOf, valuesIn } from '../../base/code-table.js';
import { BLOCK_LENGTH } from './mixing.js';
import { followChanges, motionOf, startOf, writeChanges } from './moments.js';

/**
 * @import { Term } from '../../base/code.js'
 * @import { Row } from '../../base/code-table.js'
 * @import { Code, Tools } from '../../engines/generator.js'
 * @import { Sound } from './graph.js'
 * @import { Motion, Moving } from './moments.js'
 *
 * @typedef {Code & { columns: string[], motion: Motion }} Written
 */

/** @param {Moving[]} all */
function rowsOf(all) {
  /** @type {Map<unknown, number>} */
  const numbers = new Map();
  /** @param {unknown} value */
  const numberOf = (value) => numbers.get(value) ?? numbers.set(value, numbers.size).get(value);
  /** @type {Map<string, Row>} */
  const rows = new Map();
  for (const { moments } of all) {
    for (const { values } of moments)
      rows.set(Object.entries(values).flat().map(numberOf).join(), values);
  }
  return [...rows.values()];
}

/** The terms of some uses, and what moves in them. @param {Moving[]} all */
export function survey(all) {
  const rows = rowsOf(all);
  const motion = motionOf(all);
  const terms = termsOf(rows);
  for (const name of motion.names) terms[name] = name;
  return { rows, motion, terms };
}

/**
 * @param {Sound[]} uses all of one routine
 * @param {Pick<Tools, 'share' | 'isSmallest'>} tools
 * @returns {Written}
 */
export function writeRoutine(uses, tools) {
  const { rows, motion, terms } = survey(uses);
  const written = uses[0].routine.write(terms, {
    ...tools,
    uses,
    rows,
    valuesOf: (name) => valuesIn(rows, name),
    moves: (name) => motion.names.includes(name),
  });
  const { setup = '', frames = '', step = '', output } = written;
  const columns = columnsIn(terms, [setup, frames, step, ...output].join(' '));
  /** @param {string} name */
  const isUsed = (name) => columns.includes(name);
  const [names, ramped] = [motion.names.filter(isUsed), motion.ramped.filter(isUsed)];
  return { ...written, columns, motion: { ...motion, names, ramped } };
}

/** @param {{ columns: string[], motion: Motion }} written */
export const parametersOf = ({ columns, motion }) =>
  motion.names.length ? [...columns, 'changes'] : columns;

/**
 * What a use gives for each parameter.
 * @param {{ columns: string[], motion: Motion }} written
 * @param {Moving} moving
 * @returns {(Term | undefined)[]}
 */
export const argumentsOf = ({ columns, motion }, moving) => [
  ...columns.map((name) => termOf(startOf(moving.moments, name))),
  ...(motion.names.length ? [writeChanges(moving, motion)] : []),
];

/**
 * Statements that leave a frame's output in two places, with `cursor++` or the like in each.
 * @param {Written} written
 * @param {string[]} places
 */
export function writeFrame({ step = '', output, motion }, places) {
  const assignments =
    output.length > 1
      ? places.map((place, side) => code`${place} = ${output[side]}`).join()
      : code`${places.join(' = ')} = ${output[0]}`;
  return `${followChanges(motion).step} ${step} ${assignments}`;
}

/** @param {Written} written */
export const setupOf = ({ setup = '', motion }) => `${setup} ${followChanges(motion).setup}`;

const PLACES = ['block[cursor++]', 'block[cursor++]'];

/** A generator of blocks, which ends with the sound. @param {Written} written */
export function writeSource(written) {
  const { frames } = written;
  const goesOn = frames === undefined ? '' : `frame < ${write(frames)}`;
  return code`function* (${parametersOf(written).join()}) {
    ${setupOf(written)}
    for (let frame = 0, block, cursor; ${goesOn}; yield block)
      for (
        block = new Float32Array(${BLOCK_LENGTH}), cursor = 0;
        cursor < ${BLOCK_LENGTH} ${goesOn && `&& ${goesOn}`};
        frame++
      ) { ${writeFrame(written, PLACES)} }
  }`;
}

/** A generator that changes the blocks of another. @param {Written} written */
export function writeStage(written) {
  const frame = writeFrame(written, PLACES);
  const mentioned = namesIn(frame);
  const inputs = Object.entries({ inLeft: 'block[cursor]', inRight: 'block[cursor + 1]' })
    .filter(([name]) => mentioned.includes(name))
    .map(([name, value]) => `let ${name} = ${value};`);
  return code`function* (${['input', ...parametersOf(written)].join()}) {
    ${setupOf(written)}
    for (let frame = 0, block, cursor; ; yield block)
      for (block = input.next().value, cursor = 0; cursor < ${BLOCK_LENGTH}; frame++) {
        ${inputs.join('').replace(';let', ',')} ${frame}
      }
  }`;
}
