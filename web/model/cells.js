// What the user does to the cells of the sequencer or the pattern editor, whichever has the cursor.

import { KilotoneError } from '../../js/base/error.js';
import { MAX_COLUMNS, MAX_PATTERNS } from '../../js/base/limits.js';
import { cellsOf, checkRow } from '../../js/song/cells.js';
import { checkChange } from './changes.js';
import { HIGHEST_NOTE, LOWEST_NOTE } from './notes.js';
import { clamp, getIn, setIn, times } from './values.js';

/**
 * @import { Area, Editor } from './editor.js'
 * @import { Cell } from '../../js/song/score.js'
 * @import { Sheet, Value } from './sheets.js'
 */

/** @type {(sheet: Sheet, area: Area) => Value[][]} */
const read = (sheet, { x, y, width, height }) =>
  times(width, (i) => times(height, (j) => sheet.at(x + i, y + j)));

/**
 * The song with these columns written from a cell on. What overhangs the sheet is left out.
 * @type {(editor: Editor, at: { x: number, y: number }, columns: Value[][]) => Editor['song']}
 */
function written({ song, sheet }, { x, y }, columns) {
  return columns
    .slice(0, sheet.slots.length - x)
    .reduce(
      (next, values, i) =>
        sheet.write(next, sheet.slots[x + i], y, values.slice(0, sheet.room - y)),
      song,
    );
}

/** @type {(editor: Editor, change: (value: any) => Value) => Editor['song']} */
function mapped(editor, change) {
  const columns = read(editor.sheet, editor.area).map((values) => values.map(change));
  return written(editor, editor.area, columns);
}

/** @type {(editor: Editor, x: number, y: number, selects?: boolean) => void} */
export function moveTo(editor, x, y, selects = false) {
  const { cursor, slots, rows, placeAt } = editor.sheet;
  const anchor = selects ? (editor.place.anchor ?? placeAt(cursor.x, cursor.y)) : undefined;
  editor.go({ ...placeAt(clamp(x, 0, slots.length - 1), clamp(y, 0, rows - 1)), anchor });
}

/** @type {(editor: Editor, dx: number, dy: number, selects?: boolean) => void} */
export function moveBy(editor, dx, dy, selects = false) {
  const { cursor, kind, rows } = editor.sheet;
  const wraps = kind === 'notes' && !selects && Math.abs(dy) === 1;
  moveTo(editor, cursor.x + dx, wraps ? (cursor.y + dy + rows) % rows : cursor.y + dy, selects);
}

/** Selects the track's columns, or the whole sheet if they are selected. @param {Editor} editor */
export function selectAll(editor) {
  const { cursor, slots, used, placeAt } = editor.sheet;
  const isWhole = editor.area.height >= used;
  const xs = slots.flatMap(({ group }, x) => (isWhole || group === slots[cursor.x].group ? x : []));
  editor.go({ ...placeAt(xs[0], 0), anchor: placeAt(xs[xs.length - 1], Math.max(used - 1, 0)) });
}

/** Takes the cursor to a new column, which goes again if it is left empty. @param {Editor} editor */
export function addColumn(editor) {
  editor.go({ pane: 'pattern' });
  const { cursor, slots } = editor.sheet;
  const column = slots.filter(({ group }) => group === slots[cursor.x].group).length;
  if (column === MAX_COLUMNS)
    throw new KilotoneError('limit', `the limit is ${MAX_COLUMNS} columns a track`);
  editor.go({ column });
}

/** The cell under the cursor. @type {(editor: Editor) => Cell} */
export const cellAt = ({ notes }) => cellsOf(notes.at(notes.cursor.x, notes.cursor.y))[0];

/**
 * Sets a field of the cursor's cell, or of every selected cell that has a note or that field.
 * @param {Editor} editor
 * @param {import('./values.js').Path} path in the cell
 * @param {(old: any) => unknown} change gives the new value; `undefined` takes it away
 * @param {string} [gesture]
 */
export function changeCells(editor, path, change, gesture) {
  if (editor.place.pane === 'sequence') editor.go({ pane: 'pattern' });
  const { hasSelection, track } = editor;
  const song = mapped(editor, (value) => {
    const [cell] = cellsOf(value);
    if (hasSelection && !((cell.note ?? 0) > 0) && getIn(cell, path) === undefined) return value;
    const changed = setIn(cell, path, change(getIn(cell, path)));
    /** @type {import('../../js/song/cells.js').CheckChange} */
    const check = (name, number, place) => {
      if (name === path[1]) checkChange(track.instrument, name, number, place);
    };
    return /** @type {Value} */ (checkRow(changed, 'the cell', check));
  });
  editor.apply(String(path[0]), song, { gesture });
}

/** @type {(editor: Editor, number: number, gesture?: string) => void} */
export function enterPattern(editor, number, gesture) {
  if (editor.sheet.kind !== 'steps') return;
  const song = mapped(editor, () => number);
  editor.apply('pattern number', song, { gesture });
}

/** @param {Editor} editor */
export function clear(editor) {
  const song = mapped(editor, () => 0);
  editor.apply('delete', song);
}

/** @type {(editor: Editor, by: number) => void} */
export function changeVolume(editor, by) {
  if (!editor.hasSelection && !cellAt(editor).note && cellAt(editor).volume === undefined) return;
  changeCells(editor, ['volume'], (old = 1) => clamp(Number((old + by).toFixed(4)), 0, 1));
}

/** Raises notes by semitones, or pattern numbers. @type {(editor: Editor, by: number) => void} */
export function transpose(editor, by) {
  if (editor.sheet.kind === 'steps') {
    const song = mapped(editor, (number) => clamp(number + Math.sign(by), 0, MAX_PATTERNS));
    return editor.apply('pattern number', song);
  }
  const song = mapped(editor, (value) => {
    const [cell] = cellsOf(value);
    const note = (cell.note ?? 0) + by;
    if (note - by < LOWEST_NOTE) return value;
    if (note >= LOWEST_NOTE && note <= HIGHEST_NOTE) return { ...cell, note };
    throw new KilotoneError('limit', 'a note would go out of range');
  });
  editor.apply('transpose', song);
}

/**
 * Moves the selection by one cell. What was in its way goes to the place that it leaves.
 * @type {(editor: Editor, dx: number, dy: number) => void}
 */
export function shift(editor, dx, dy) {
  const { sheet, area, place } = editor;
  const swept = {
    x: area.x + Math.min(dx, 0),
    y: area.y + Math.min(dy, 0),
    width: area.width + Math.abs(dx),
    height: area.height + Math.abs(dy),
  };
  const { x, y, width, height } = swept;
  if (x < 0 || y < 0 || x + width > sheet.slots.length || y + height > sheet.rows) return;
  /** @type {<T>(list: T[], by: number) => T[]} */
  const rotated = (list, by) => [...list.slice(-by), ...list.slice(0, -by)];
  const columns = rotated(read(sheet, swept), dx).map((values) => rotated(values, dy));
  const anchor = place.anchor && sheet.placeAt(sheet.anchor.x + dx, sheet.anchor.y + dy);
  const move = { ...sheet.placeAt(sheet.cursor.x + dx, sheet.cursor.y + dy), anchor };
  editor.apply('move', written(editor, swept, columns), { move });
}

/**
 * Pushes the notes below the selection down, or pulls them up over it.
 * @type {(editor: Editor, direction: 1 | -1) => void}
 */
export function slideRows(editor, direction) {
  const { sheet, area } = editor;
  const gap = Array(area.height).fill(0);
  const columns = read(sheet, { ...area, height: sheet.rows - area.y }).map((values) =>
    direction > 0 ? [...gap, ...values] : [...values.slice(gap.length), ...gap],
  );
  editor.apply(direction > 0 ? 'insert row' : 'remove row', written(editor, area, columns));
}
