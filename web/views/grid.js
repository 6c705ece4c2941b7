// Draws a sheet as an ARIA grid. Only the rows in sight exist, and only what changed is touched.

import { PATTERN_ROWS } from '../../js/song/score.js';
import { moveTo } from '../model/cells.js';
import { clamp, isSame, times } from '../model/values.js';
import { classes, h, setAttribute, setChildCount, setText } from '../widgets/dom.js';

/**
 * @import { App } from '../app.js'
 * @import { Sheet } from '../model/sheets.js'
 *
 * @typedef {{ text: string, look: string, style?: string }} Face
 *
 * @typedef {object} Scene what one drawing shows
 * @property {Sheet} sheet
 * @property {(x: number, heading: HTMLElement) => void} fillHeading
 * @property {(y: number) => Face} row
 * @property {(x: number, y: number) => Face} cell
 *
 * @typedef {object} GridSpec
 * @property {'sequence' | 'pattern'} pane
 * @property {string} label
 * @property {string} rowsLabel
 * @property {(x: number) => Element[]} makeHeading
 * @property {() => Scene} scene
 * @property {() => number} playhead a row, or -1
 */

const LOWEST_ROW_PX = 17;
const LOWEST_ROW_FOR_FINGERS_PX = 26;
const TALLEST_ROW_PX = 28;
const SPARE_ROWS = 6;
// Rows kept in sight beyond the cursor.
const SCROLL_MARGIN_ROWS = 2;

export class Grid {
  #app;
  #spec;
  #head = h('div', { class: 'head', role: 'row', 'aria-rowindex': 1 });
  #body = h('div', { class: 'body', role: 'rowgroup' });
  #rowHeight = LOWEST_ROW_PX;
  /** Kept from events, because reading these while drawing would force a layout. */
  #scrollTop = 0;
  #height = 0;
  #first = 0;
  #shownCursor = { x: -1, y: -1 };
  #playhead = -1;
  #isDragging = false;
  /** What each row shows, which is quicker to compare than the DOM. @type {WeakMap<Element, object>} */
  #drawn = new WeakMap();

  /**
   * @param {App} app
   * @param {GridSpec} spec
   */
  constructor(app, spec) {
    this.#app = app;
    this.#spec = spec;
    this.element = h(
      'div',
      {
        id: spec.pane,
        class: 'grid',
        role: 'grid',
        tabindex: 0,
        'aria-label': spec.label,
        'aria-multiselectable': 'true',
        onfocus: () => this.#app.enter(this.#spec.pane),
        onscroll: () => {
          this.#scrollTop = this.element.scrollTop;
          this.#draw();
        },
        onpointerdown: (event) => this.#press(event),
        onpointermove: (event) => this.#isDragging && this.#point(event, true),
        onlostpointercapture: () => {
          this.#isDragging = false;
        },
        onclick: (event) => this.#tap(event),
      },
      this.#head,
      this.#body,
    );
    new ResizeObserver(() => this.#measure()).observe(this.element);
    app.onRedraw(() => this.#draw());
    app.onFrame(() => this.#spec.playhead() !== this.#playhead && this.#draw());
  }

  get headings() {
    return /** @type {HTMLElement[]} */ ([...this.#head.children].slice(1));
  }

  /** A whole pattern is fitted into the height, if its rows can still be read and hit. */
  #measure() {
    const lowest = matchMedia('(pointer: coarse)').matches
      ? LOWEST_ROW_FOR_FINGERS_PX
      : LOWEST_ROW_PX;
    this.#height = this.element.clientHeight - this.#head.offsetHeight;
    this.#rowHeight = clamp(Math.floor(this.#height / PATTERN_ROWS), lowest, TALLEST_ROW_PX);
    this.element.style.setProperty('--row', `${this.#rowHeight}px`);
    this.#shownCursor = { x: -1, y: -1 };
    this.#draw();
  }

  /** A finger scrolls, except from the cursor, where it selects. @param {PointerEvent} event */
  #press(event) {
    const cell = /** @type {Element} */ (event.target).closest('[role=gridcell]');
    if (!cell || (event.pointerType === 'touch' && !cell.matches('.cursor'))) return;
    if (event.button) {
      if (!cell.matches('.selected')) this.#point(event, false);
      return;
    }
    this.#point(event, event.shiftKey);
    this.#isDragging = true;
    this.element.setPointerCapture(event.pointerId);
  }

  /** A click that was not captured as a drag. @param {PointerEvent} event */
  #tap(event) {
    const target = /** @type {Element} */ (event.target);
    const heading = target.closest('.heading');
    if (heading && !target.closest('button')) {
      this.#app.enter(this.#spec.pane);
      const { editor } = this.#app;
      moveTo(
        editor,
        this.headings.indexOf(/** @type {HTMLElement} */ (heading)),
        editor.sheet.cursor.y,
      );
    } else if (this.#body.contains(target)) {
      this.#point(event, event.shiftKey);
    }
  }

  /** @type {(event: MouseEvent, selects: boolean) => void} */
  #point({ clientX, clientY }, selects) {
    const { left, width } = this.headings[0].getBoundingClientRect();
    const x = Math.floor((clientX - left) / width);
    const y = Math.floor((clientY - this.#body.getBoundingClientRect().top) / this.#rowHeight);
    this.#app.enter(this.#spec.pane);
    const { editor } = this.#app;
    const { cursor } = editor.sheet;
    // The grid must not scroll under a pointer that is held still.
    if (!selects) this.#shownCursor = { x, y };
    if (!selects || x !== cursor.x || y !== cursor.y) moveTo(editor, x, y, selects);
  }

  #draw() {
    const { editor } = this.#app;
    const scene = this.#spec.scene();
    const { slots, rows, cursor } = scene.sheet;
    const columns = slots.length;
    const isActive = editor.place.pane === this.#spec.pane;
    const top =
      cursor.y === this.#shownCursor.y ? this.#scrollTop : this.#topShowing(cursor.y, rows);
    const count = Math.min(
      rows,
      Math.max(PATTERN_ROWS, Math.ceil(this.#height / this.#rowHeight) + 2 * SPARE_ROWS),
    );
    this.#first = clamp(Math.floor(top / this.#rowHeight) - SPARE_ROWS, 0, rows - count);
    this.#playhead = this.#spec.playhead();

    setAttribute(this.element, 'class', classes('grid', isActive && 'active'));
    setAttribute(this.element, 'aria-rowcount', rows + 1);
    const width = `min-width:calc(var(--label) + ${columns} * var(--cell))`;
    const height = `height:${rows * this.#rowHeight}px;padding-top:${this.#first * this.#rowHeight}px`;
    setAttribute(this.#head, 'style', width);
    setAttribute(this.#body, 'style', `${width};${height}`);
    setChildCount(this.#head, columns + 1, (i) =>
      i
        ? h('div', { role: 'columnheader' }, this.#spec.makeHeading(i - 1))
        : h(
            'div',
            { role: 'columnheader', class: 'corner' },
            h('span', { class: 'unseen' }, this.#spec.rowsLabel),
          ),
    );
    for (const [x, heading] of this.headings.entries()) scene.fillHeading(x, heading);
    setChildCount(this.#body, count, () => h('div', { role: 'row' }));
    const area = isActive && editor.hasSelection ? editor.area : undefined;
    for (const [i, row] of [...this.#body.children].entries())
      this.#drawRow(row, this.#first + i, scene, area);
    this.#showCursor(cursor, top);
    const focused = document.activeElement;
    if (isActive && focused !== this.element && focused?.matches('.grid')) this.element.focus();
  }

  /** @type {(row: Element, y: number, scene: Scene, area?: App['editor']['area']) => void} */
  #drawRow(row, y, scene, area) {
    const { slots, cursor } = scene.sheet;
    const columns = slots.length;
    const face = scene.row(y);
    const look = classes(
      'row',
      face.look,
      y === cursor.y && 'current',
      y === this.#playhead && 'playing',
    );
    const isRowSelected = area && y >= area.y && y < area.y + area.height;
    const cells = times(columns, (x) => {
      const { text, look, style } = scene.cell(x, y);
      const isSelected = Boolean(isRowSelected && x >= area.x && x < area.x + area.width);
      return { text, look, style, isSelected, isCursor: x === cursor.x && y === cursor.y };
    });
    const wanted = { y, label: face.text, look, cells };
    if (isSame(wanted, this.#drawn.get(row))) return;
    this.#drawn.set(row, wanted);

    setAttribute(row, 'class', look);
    setAttribute(row, 'aria-rowindex', y + 2);
    setChildCount(row, columns + 1, (i) => h('div', { role: i ? 'gridcell' : 'rowheader' }));
    setText(row.children[0], face.text);
    cells.forEach(({ text, look, style, isSelected, isCursor }, x) => {
      const cell = row.children[x + 1];
      setText(cell, text);
      setAttribute(cell, 'class', classes(look, isCursor && 'cursor', isSelected && 'selected'));
      setAttribute(cell, 'style', style);
      setAttribute(cell, 'aria-selected', isSelected && 'true');
      setAttribute(cell, 'id', isCursor && `${this.#spec.pane}-${x}-${y}`);
    });
  }

  /** The nearest scroll position with this row in sight. @type {(y: number, rows: number) => number} */
  #topShowing(y, rows) {
    const least = (y + 1 + SCROLL_MARGIN_ROWS) * this.#rowHeight - this.#height;
    const top = Math.min(
      Math.max(this.#scrollTop, least),
      (y - SCROLL_MARGIN_ROWS) * this.#rowHeight,
    );
    return clamp(top, 0, rows * this.#rowHeight - this.#height);
  }

  /** @type {(cursor: { x: number, y: number }, top: number) => void} */
  #showCursor(cursor, top) {
    const { element } = this;
    const id = `${this.#spec.pane}-${cursor.x}-${cursor.y}`;
    setAttribute(element, 'aria-activedescendant', Boolean(document.getElementById(id)) && id);
    if (top !== this.#scrollTop) {
      this.#scrollTop = top;
      element.scrollTop = top;
    }
    if (cursor.x !== this.#shownCursor.x) {
      const { offsetLeft, offsetWidth } = this.headings[cursor.x];
      const least = offsetLeft + offsetWidth - element.clientWidth;
      element.scrollLeft = clamp(
        element.scrollLeft,
        least,
        offsetLeft - this.headings[0].offsetLeft,
      );
    }
    this.#shownCursor = cursor;
  }
}
