// Cells on their way through the clipboard. As text, they can go to another tab.

import { checkInteger, checkList } from '../../js/base/check.js';
import { KilotoneError } from '../../js/base/error.js';
import { MAX_COLUMNS, MAX_PATTERNS } from '../../js/base/limits.js';
import { checkRow } from '../../js/song/cells.js';
import { times } from './values.js';

/**
 * @import { Editor } from './editor.js'
 * @import { Sheet, Value } from './sheets.js'
 *
 * @typedef {{ kind: Sheet['kind'], groups: Value[][][] }} Block the columns of each track
 */

/** @type {(editor: Editor) => Block} */
export function copy({ sheet, area }) {
  /** @type {Value[][][]} */
  const groups = [];
  for (let x = area.x; x < area.x + area.width; x++) {
    if (x === area.x || !sheet.slots[x].column) groups.push([]);
    groups[groups.length - 1].push(times(area.height, (y) => sheet.at(x, area.y + y)));
  }
  return { kind: sheet.kind, groups };
}

/**
 * The columns of one track go into one track, which widens for them. The block is repeated if the
 * selection is taller, and what overhangs the sheet is left out.
 * @type {(editor: Editor, block: Block) => void}
 */
export function paste(editor, { kind, groups }) {
  const { area, sheet } = editor;
  if (kind !== sheet.kind) {
    const home = kind === 'notes' ? 'a pattern' : 'the sequencer';
    throw new KilotoneError('invalid', `the clipboard holds ${kind}, which go into ${home}`);
  }
  const first = sheet.slots[area.x];
  const room = sheet.slots[sheet.slots.length - 1].group + 1 - first.group;
  let { song } = editor;
  for (const [i, columns] of groups.slice(0, room).entries()) {
    const start = i ? 0 : first.column;
    for (const [j, values] of columns.slice(0, MAX_COLUMNS - start).entries()) {
      const height = Math.min(Math.max(values.length, area.height), sheet.room - area.y);
      const filled = times(height, (y) => values[y % values.length]);
      song = sheet.write(song, { group: first.group + i, column: start + j }, area.y, filled);
    }
  }
  editor.apply('paste', song);
}

/** A line for each track: plain numbers, or else its columns as JSON. @param {Block} block */
export function blockToText({ kind, groups }) {
  const lines = groups.map((columns) =>
    columns.length === 1 && columns[0].every(Number.isInteger)
      ? columns[0].join(' ')
      : JSON.stringify(columns),
  );
  return [`kilotone ${kind}`, ...lines].join('\n');
}

/** @type {(text: string) => Block | undefined} */
export function blockFromText(text) {
  const [head, ...lines] = text.trim().split(/\r?\n/);
  const kind = /** @type {const} */ (['notes', 'steps']).find((one) => head === `kilotone ${one}`);
  if (!kind) return undefined;
  /** @type {(value: unknown) => any} */
  const checkValue = (value) =>
    kind === 'steps'
      ? checkInteger(value, '', 0, MAX_PATTERNS)
      : checkRow([value], '', (_, number) => checkInteger(Math.sign(Number(number)), '', -1, 1));
  /** @type {(list: unknown, most: number) => unknown[]} */
  const checkFilled = (list, most) => {
    const items = checkList(list, '', most, '');
    checkInteger(items.length, '', 1, most);
    return items;
  };
  try {
    checkFilled(lines, Infinity);
    const groups = lines.map((line) => {
      const columns = line[0] === '[' ? JSON.parse(line) : [line.trim().split(/\s+/).map(Number)];
      return checkFilled(columns, kind === 'steps' ? 1 : MAX_COLUMNS).map((values) =>
        checkFilled(values, Infinity).map(checkValue),
      );
    });
    return { kind, groups };
  } catch {
    throw new KilotoneError('invalid', `the pasted ${kind} are damaged`);
  }
}
