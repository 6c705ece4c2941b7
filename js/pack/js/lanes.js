// Writes a list of notes as the arguments of the notes' player (mixing.js).

import { code, write } from '../../base/code.js';
import { tidy, writeColumn, writeList } from './columns.js';

/**
 * @import { Term } from '../../base/code.js'
 * @import { PlayedNote } from './graph.js'
 */

/**
 * The first note's start, and the frames from each note to the next. Where rows are not whole
 * frames, these are fractions, which are alike where the rows are; the script rounds their sum.
 * @param {number[]} times
 */
function restsOf(times) {
  const frames = times.map((time) => Math.floor(time + 0.5));
  const rests = times.slice(1).map((time, i) => Number((time - times[i]).toFixed(6)));
  if (times.every(Number.isInteger)) return { start: frames[0], rests };
  // A little over a half, so that a sum that should be just a half is not just under.
  const start = Number((times[0] + 0.501).toFixed(3));
  let sum = start;
  const isExact = rests.every((rest, i) => {
    sum += rest;
    return Math.floor(sum) === frames[i + 1];
  });
  if (isExact && Math.floor(start) === frames[0]) return { start, rests };
  return { start: frames[0], rests: frames.slice(1).map((frame, i) => frame - frames[i]) };
}

/**
 * For a stream: the notes to be written, and the number of the one to go back to. The second pass
 * is left out if it is as the first.
 * @param {PlayedNote[]} notes
 * @param {string[]} texts of each
 */
function loopIn(notes, texts) {
  const second = notes.findIndex(({ pass }) => pass === 1);
  if (second < 0) return undefined;
  const first = notes.findIndex(({ pass }) => pass === 0);
  const isSame = first >= 0 && texts.slice(first, second).join() === texts.slice(second).join();
  return isSame ? { total: second, restart: first } : { total: notes.length, restart: second };
}

/**
 * @param {{ notes: PlayedNote[], loopFrames?: number }} lane
 * @param {(note: PlayedNote) => (Term | undefined)[]} cellsOf
 */
export function writeLane({ notes, loopFrames }, cellsOf) {
  const all = notes.map(cellsOf);
  const loop = loopFrames && loopIn(notes, all.map(String));
  const rows = loop ? all.slice(0, loop.total) : all;
  const times = rows.map((_, i) => tidy(notes[i].time));
  if (loop) times.push(tidy(notes[loop.restart].time + loopFrames));
  const { start, rests } = restsOf(times);
  // The list of rests is one short, and so ends the notes.
  const columns = [
    loop ? writeColumn(rests) : writeList(rests),
    ...rows[0].map((_, column) => writeColumn(rows.map((row) => row[column]))),
  ];
  const ending = loop ? code`, ${loop.total}, ${loop.restart}` : '';
  return code`${start}, (count, start) => [${columns.map(write).join()}] ${ending}`;
}
