// Values that move during a sound. They are held as moments: from each on, every value has a start
// and a slope. The script holds them as a list of changes, and one line of code follows that.

import { code, write } from '../../base/code.js';
import { termOf } from '../../base/code-table.js';

/**
 * @import { Row } from '../../base/code-table.js'
 *
 * @typedef {{ frame: number, name: string, value: any, frames: number }} Move to a value, in so many
 *   frames
 *
 * @typedef {object} Moment
 * @property {number} frame
 * @property {Row} values
 * @property {Record<string, number>} slopes what is added to a value at each frame
 *
 * @typedef {object} Moving the values of a sound or a stage
 * @property {Moment[]} moments the first is at frame 0
 * @property {{ start: number, frames: number }} [loop] a stretch of them that repeats for ever
 *
 * @typedef {{ names: string[], ramped: string[], loops: boolean }} Motion what moves in a routine
 */

// A value that is caught on its way, and its slope, need no more.
const DIGITS = 5;

/** @param {number} value */
export const rounded = (value, digits = DIGITS) => Number(value.toPrecision(digits));

/** @type {(values: Row) => Moving} */
export const steady = (values) => ({ moments: [{ frame: 0, values, slopes: {} }] });

/**
 * As in the core, a ramp starts from the last one's target.
 * @template {Record<string, any>} State
 * @param {State} first
 * @param {Move[]} moves by rising frame
 * @param {(state: State) => Row} valuesAt
 * @param {number} end the frame from which nothing matters
 * @param {number[]} [marks] frames that must have a moment
 * @returns {Moment[]}
 */
export function momentsOf(first, moves, valuesAt, end, marks = []) {
  const edges = moves.flatMap(({ frame, frames }) => [frame, frame + frames]);
  const frames = [...new Set([0, ...marks, ...edges])]
    .filter((frame) => frame >= 0)
    .sort((a, b) => a - b);
  /** @type {Map<string, Move & { from: number }>} */
  const latest = new Map();
  /** @param {number} at */
  const stateAt = (at) => {
    /** @type {Record<string, any>} */
    const state = { ...first };
    for (const [name, { frame, frames, from, value }] of latest)
      state[name] = at < frame + frames ? from + ((value - from) * (at - frame)) / frames : value;
    return /** @type {State} */ (state);
  };
  /** @type {Moment[]} */
  const moments = [];
  let taken = 0;
  for (const [i, frame] of frames.entries()) {
    if (i && frame >= end) break;
    for (let move = moves[taken]; move?.frame <= frame; move = moves[++taken])
      latest.set(move.name, { ...move, from: latest.get(move.name)?.value ?? first[move.name] });
    const values = valuesAt(stateAt(frame));
    const next = frames[i + 1];
    const isRamped = [...latest.values()].some((move) => frame < move.frame + move.frames);
    /** @type {Moment['slopes']} */
    const slopes = {};
    for (const [name, to] of Object.entries(isRamped ? valuesAt(stateAt(next)) : {})) {
      const from = values[name];
      if (typeof to !== 'number' || typeof from !== 'number' || to === from) continue;
      slopes[name] = rounded((to - from) / (next - frame));
      values[name] = rounded(from, DIGITS + 3);
    }
    moments.push({ frame, values, slopes });
  }
  return moments;
}

/**
 * The same for a stage, which lasts as long as the song. In a stream, it repeats the pass after the
 * one whose notes are repeated: until then, a ramp may come from before the loop.
 * @template {Record<string, any>} State
 * @param {State} first
 * @param {Move[]} moves
 * @param {(state: State) => Row} valuesAt
 * @param {{ frames: number, loop?: Moving['loop'] }} span
 * @returns {Moving}
 */
export function stageMoving(first, moves, valuesAt, { frames, loop }) {
  if (!loop || !moves.length) return { moments: momentsOf(first, moves, valuesAt, frames) };
  const start = loop.start + loop.frames;
  const moments = momentsOf(first, moves, valuesAt, start + loop.frames, [start]);
  return { moments, loop: { ...loop, start } };
}

/**
 * @param {Moving[]} all the uses of a routine
 * @returns {Motion}
 */
export function motionOf(all) {
  const [names, ramped] = [new Set(), new Set()];
  for (const { moments } of all) {
    for (const { values, slopes } of moments) {
      for (const name in slopes) ramped.add(name);
      for (const name in moments.length > 1 ? values : {})
        if (values[name] !== undefined && values[name] !== startOf(moments, name)) names.add(name);
    }
  }
  const loops = all.some(({ loop, moments }) => loop && moments.length > 1);
  return { names: [...new Set([...names, ...ramped])], ramped: [...ramped], loops };
}

/** A value that matters only later may be there from the start. @type {(moments: Moment[], name: string) => Row[string]} */
export const startOf = (moments, name) =>
  moments.find(({ values }) => values[name] !== undefined)?.values[name];

/** @param {string} name */
const slopeOf = (name) => `${name}Slope`;

/** @param {Motion} motion */
const targetsOf = ({ names, ramped, loops }) => [
  ...names,
  ...ramped.map(slopeOf),
  ...(loops ? ['next'] : []),
];

/**
 * The code that follows `changes`. Each entry is the frames until the next, and the new values.
 * @param {Motion} motion
 */
export function followChanges(motion) {
  if (!motion.names.length) return { setup: '', step: '' };
  const { ramped } = motion;
  const targets = targetsOf(motion).map((name) => `${name} = ${name}`);
  return {
    setup: `let ${['wait = 1', 'next = 0', ...ramped.map((name) => `${slopeOf(name)} = 0`)]};`,
    step: code`${ramped.map((name) => `${name} += ${slopeOf(name)};`).join('')}
      --wait || ([wait = 0, ${targets.join()}] = changes[next++]);`,
  };
}

/**
 * @param {Moving} moving
 * @param {Motion} motion
 * @returns {string} the list that `followChanges` takes
 */
export function writeChanges({ moments, loop }, motion) {
  const { names, ramped } = motion;
  /** What the script's variables hold; nothing for one that is on a ramp. @type {Row} */
  const known = Object.fromEntries([
    ...names.map((name) => [name, startOf(moments, name)]),
    ...ramped.map((name) => [slopeOf(name), 0]),
  ]);
  const entries = moments.flatMap(({ frame, values, slopes }) => {
    /** @type {Row} */
    const wanted = { ...values };
    for (const name of ramped) wanted[slopeOf(name)] = slopes[name] ?? 0;
    const isRestart = frame === loop?.start;
    const cells = targetsOf(motion).map((name) =>
      wanted[name] === known[name] && !isRestart ? undefined : termOf(wanted[name]),
    );
    for (const name in wanted)
      known[name] = name in slopes ? Number.NaN : (wanted[name] ?? known[name]);
    const isNeeded = !frame || isRestart || cells.some((cell) => cell !== undefined);
    return isNeeded ? [{ frame, cells }] : [];
  });
  const restart = entries.findIndex(({ frame }) => frame === loop?.start);
  const loops = loop && restart >= 0 && motion.loops;
  if (loops) entries[entries.length - 1].cells.splice(-1, 1, restart);
  const texts = entries.map(({ frame, cells }, i) => {
    const until = entries[i + 1]?.frame ?? (loops ? loop.start + loop.frames : undefined);
    const all = [until && until - frame, ...cells];
    return `[${all.map((cell) => write(cell ?? '')).join()}]`.replace(/,+]$/, ']');
  });
  return `[${texts}]`;
}
