// How a cell is spelt in the rows. A column has room only for the fields that it uses.

import { cellsOf } from '../../js/song/cells.js';
import { remembered } from '../model/values.js';

/** @import { Cell, Pattern } from '../../js/song/score.js' */

/** @param {number} share */
const percent = (share) => String(Math.round(100 * share));

/** The first, and a mark if there are more. @param {Cell} cell */
function commandText({ cut, slide, track: { volume, pan } = {}, instrument = {} }) {
  const [first = '', second] = [
    cut && `C${percent(cut)}`,
    slide !== undefined && `S${slide > 0 ? '+' : ''}${Number(slide.toFixed(1))}`,
    volume !== undefined && `V${percent(volume)}`,
    pan !== undefined && `P${percent(pan)}`,
    ...Object.values(instrument).map((value) => `I${Number(value.toFixed(2))}`),
  ].flatMap((text) => text || []);
  return second || first.length > 5 ? `${first.slice(0, 4)}…` : first;
}

/** @type {{ width: number, text: (cell: Cell) => string }[]} */
const FIELDS = [
  { width: 3, text: ({ volume }) => (volume === undefined ? '' : percent(volume)) },
  { width: 3, text: ({ delay }) => (delay ? `+${percent(Math.min(delay, 0.99))}` : '') },
  { width: 5, text: commandText },
];

/** For each column, a bit for each field that it uses; and the lowest and the highest note. */
const surveyOf = remembered((/** @type {Pattern} */ pattern) => {
  /** @type {number[]} */
  const masks = [];
  let [lowest, highest] = [Infinity, 0];
  for (const row of pattern.filter(Boolean)) {
    cellsOf(row).forEach((cell, column) => {
      const { note = 0 } = cell;
      if (note > 0) [lowest, highest] = [Math.min(lowest, note), Math.max(highest, note)];
      for (const [i, { text }] of FIELDS.entries()) if (text(cell)) masks[column] |= 1 << i;
    });
  }
  return { masks, lowest, highest };
});

/** What holds for all of a track's patterns, so that its columns stand still from step to step. */
export const spellingOf = remembered((/** @type {Pattern[]} */ patterns) => {
  const surveys = patterns.map(surveyOf);
  /** @type {(typeof FIELDS)[]} */
  const fields = [];
  /** @param {number} column */
  const fieldsOf = (column) => {
    fields[column] ??= FIELDS.filter((_, i) =>
      surveys.some(({ masks }) => masks[column] & (1 << i)),
    );
    return fields[column];
  };
  return {
    lowest: Math.min(...surveys.map(({ lowest }) => lowest)),
    highest: Math.max(...surveys.map(({ highest }) => highest)),
    /** The characters after the note. @param {number} column */
    width: (column) => fieldsOf(column).reduce((sum, { width }) => sum + 1 + width, 0),
    /** @type {(cell: Cell, column: number) => string} */
    text: (cell, column) =>
      fieldsOf(column)
        .map(({ width, text }) => ` ${text(cell).padEnd(width)}`)
        .join('')
        .trimEnd(),
  };
});
