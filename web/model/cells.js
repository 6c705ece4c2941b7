// What the user does to the cells of the sequencer or the pattern editor, whichever has the cursor.

import { KilotoneError } from '../../js/base/error.js';
import { MAX_PATTERNS } from '../../js/base/limits.js';
import { NOTE_OFF } from '../../js/song/score.js';
import { HIGHEST_NOTE, LOWEST_NOTE } from './notes.js';
import { clamp, times } from './values.js';

/**
 * @import { Area, Editor } from './editor.js'
 * @import { Sheet } from './sheets.js'
 *
 * @typedef {{ kind: Sheet['kind'], columns: number[][] }} Block
 */

/** @type {(sheet: Sheet, area: Area) => number[][]} */
const read = (sheet, { x, y, width, height }) =>
  times(width, (i) => times(height, (j) => sheet.at(x + i, y + j)));

/**
 * The song with these columns written from a cell on. What overhangs the sheet is left out.
 * @type {(editor: Editor, at: { x: number, y: number }, columns: number[][]) => Editor['song']}
 */
function written({ song, sheet }, { x, y }, columns) {
  return columns
    .slice(0, sheet.columns - x)
    .reduce(
      (next, values, i) => sheet.write(next, x + i, y, values.slice(0, sheet.room - y)),
      song,
    );
}

/** @type {(editor: Editor, change: (value: number) => number) => Editor['song']} */
function mapped(editor, change) {
  const columns = read(editor.sheet, editor.area).map((values) => values.map(change));
  return written(editor, editor.area, columns);
}

/** @type {(editor: Editor, x: number, y: number, selects?: boolean) => void} */
export function moveTo(editor, x, y, selects = false) {
  const { cursor, columns, rows, placeAt } = editor.sheet;
  const anchor = selects ? (editor.place.anchor ?? cursor) : undefined;
  editor.go({ ...placeAt(clamp(x, 0, columns - 1), clamp(y, 0, rows - 1)), anchor });
}

/** @type {(editor: Editor, dx: number, dy: number, selects?: boolean) => void} */
export function moveBy(editor, dx, dy, selects = false) {
  const { cursor, kind, rows } = editor.sheet;
  const wraps = kind === 'notes' && !selects && Math.abs(dy) === 1;
  moveTo(editor, cursor.x + dx, wraps ? (cursor.y + dy + rows) % rows : cursor.y + dy, selects);
}

/** Selects the column, or the whole sheet if the column is selected. @param {Editor} editor */
export function selectAll(editor) {
  const { cursor, columns, used, placeAt } = editor.sheet;
  const isColumnSelected = editor.area.height >= used;
  const [first, last] = isColumnSelected ? [0, columns - 1] : [cursor.x, cursor.x];
  editor.go({ ...placeAt(first, 0), anchor: { x: last, y: Math.max(used - 1, 0) } });
}

/**
 * Writes a note at the cursor, which then moves down.
 * @type {(editor: Editor, note: number, advance: number) => void}
 */
export function enterNote(editor, note, advance) {
  const { kind, cursor, rows } = editor.sheet;
  if (kind !== 'notes') return;
  const move = { row: (cursor.y + advance) % rows, anchor: undefined };
  editor.apply('note', written(editor, cursor, [[note]]), { move });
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

/** Raises notes by semitones, or pattern numbers. @type {(editor: Editor, by: number) => void} */
export function transpose(editor, by) {
  if (editor.sheet.kind === 'steps') {
    const song = mapped(editor, (number) => clamp(number + Math.sign(by), 0, MAX_PATTERNS));
    return editor.apply('pattern number', song);
  }
  const song = mapped(editor, (note) => {
    if (note < LOWEST_NOTE) return note;
    if (note + by >= LOWEST_NOTE && note + by <= HIGHEST_NOTE) return note + by;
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
  if (x < 0 || y < 0 || x + width > sheet.columns || y + height > sheet.rows) return;
  /** @type {<T>(list: T[], by: number) => T[]} */
  const rotated = (list, by) => [...list.slice(-by), ...list.slice(0, -by)];
  const columns = rotated(read(sheet, swept), dx).map((values) => rotated(values, dy));
  const anchor = place.anchor && { x: place.anchor.x + dx, y: place.anchor.y + dy };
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

/** @type {(editor: Editor) => Block} */
export const copy = ({ sheet, area }) => ({ kind: sheet.kind, columns: read(sheet, area) });

/** Repeats the block if the selection is taller. @type {(editor: Editor, block: Block) => void} */
export function paste(editor, { kind, columns }) {
  if (kind !== editor.sheet.kind) {
    const home = kind === 'notes' ? 'a pattern' : 'the sequencer';
    throw new KilotoneError('invalid', `the clipboard holds ${kind}, which go into ${home}`);
  }
  const { area } = editor;
  const filled = columns.map((values) =>
    times(Math.max(values.length, area.height), (y) => values[y % values.length]),
  );
  editor.apply('paste', written(editor, area, filled));
}

/** As text, a block can go to another tab. @param {Block} block */
export const blockToText = ({ kind, columns }) =>
  `kilotone ${kind}\n${columns.map((values) => values.join(' ')).join('\n')}`;

/** @type {(text: string) => Block | undefined} */
export function blockFromText(text) {
  const [head, ...lines] = text.trim().split(/\r?\n/);
  const kind = /** @type {const} */ (['notes', 'steps']).find((one) => head === `kilotone ${one}`);
  if (!kind) return undefined;
  const columns = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const least = kind === 'notes' ? NOTE_OFF : 0;
  const isSound = (/** @type {number} */ n) => Number.isInteger(n) && n >= least && n <= 255;
  if (!columns.length || !columns.flat().every(isSound)) {
    throw new KilotoneError('invalid', `the pasted ${kind} are not all numbers up to 255`);
  }
  return { kind, columns };
}
