// The score's own code. In a script, everything that sounds is a generator of blocks, in which left
// and right take turns; a track is some of those, plugged into each other.

import { code, product } from '../../base/code.js';
import { followChanges } from './moments.js';
import { NEVER } from './part.js';

/**
 * @import { Term } from '../../base/code.js'
 * @import { Routine } from '../../engines/generator.js'
 * @import { Motion } from './moments.js'
 */

export const BLOCK_FRAMES = 1024;
export const BLOCK_LENGTH = 2 * BLOCK_FRAMES;

// Where notes may never repeat, their cache is emptied after so many frames.
const CACHE_FRAMES = 2e3 * BLOCK_FRAMES;

/** A pan only ever turns one side down. @type {(volume: number, pan: number) => number[]} */
export const sideLevels = (volume, pan) => [-pan, pan].map((to) => volume * Math.min(1, 1 + to));

/** For a track whose commands move its volume or its pan. @type {Routine} */
export const faderRoutine = {
  key: 'fader',
  write: ({ volume, pan }) => ({
    output: [
      product('inLeft', volume, pan === 0 ? 1 : code`Math.min(1, 1 - ${pan})`),
      product('inRight', volume, pan === 0 ? 1 : code`Math.min(1, 1 + ${pan})`),
    ],
  }),
};

/** Sums inputs, each a list of a generator and its one level or two. @param {boolean} isPanned */
export const writeMix = (isPanned) => code`function* (...inputs) {
  for (let bus; ; yield bus) {
    bus = new Float32Array(${BLOCK_LENGTH});
    for (let [input, left, ${isPanned && 'right = left'}] of inputs)
      for (let block = input.next().value, cursor = 0; cursor < ${BLOCK_LENGTH}; cursor++)
        bus[cursor] += block[cursor] * ${isPanned ? '(cursor & 1 ? right : left)' : 'left'}
  }
}`;

/**
 * Plays a list of notes. `noteAt` gives the frames until the next note, the gain's columns, and what
 * makes the sound. A sound is made a block at a time, as its first note needs it, and then kept.
 * @param {Record<string, Term>} gain the terms of the notes' volumes and cuts
 * @param {string[]} columns those that `noteAt` gives
 * @param {Motion} motion
 * @param {{ loops: boolean, forgets: boolean }} needs
 */
export function writeNotesPlayer({ volume, cutAt, fadeFrames }, columns, motion, needs) {
  const moving = followChanges(motion);
  const isCut = cutAt !== NEVER;
  const fade = isCut ? code`Math.max(0, Math.min(1, 1 + (${cutAt} - frame) / ${fadeFrames}))` : 1;
  const level = product(volume, fade);
  const add = 'bus[offset + cursor] += block[cursor++]';
  const addBlock =
    isCut || moving.step
      ? code`for (let cursor = 0, level; cursor < ${BLOCK_LENGTH}; frame++) {
          ${moving.step} level = ${level}; ${add} * level; ${add} * level
        }`
      : code`for (let cursor = 0; cursor < ${BLOCK_LENGTH}; ) ${product(add, level)};`;
  return code`function* (start, noteAt ${needs.loops && ', total, restart'}) {
    for (
      let now = 0, count = 0, cache = {}, sounding = [], bus = new Float32Array(${2 * BLOCK_LENGTH});
      ;
      bus.copyWithin(0, ${BLOCK_LENGTH}).fill(0, ${BLOCK_LENGTH})
    ) {
      ${needs.forgets && code`if (now % ${CACHE_FRAMES} < 1) cache = {};`}
      for (now += ${BLOCK_FRAMES}; start < now; ) {
        let [rest, ${[...columns, 'routine'].join()}, ...values] = noteAt(count++, start | 0),
          blocks = cache[values] ??= [routine(...values)],
          offset = start % ${BLOCK_FRAMES} << 1,
          age = 0 ${(isCut || Boolean(moving.step)) && ', frame = 0'};
        ${moving.setup}
        sounding.push(block => {
          if (block = ${isCut && code`frame < ${cutAt} + ${fadeFrames} &&`} (blocks[++age] ??= blocks[0].next().value))
            ${addBlock}
          return block
        });
        start += rest;
        ${needs.loops && 'if (count == total) count = restart'}
      }
      sounding = sounding.filter(note => note());
      yield bus.slice(0, ${BLOCK_LENGTH})
    }
  }`;
}
