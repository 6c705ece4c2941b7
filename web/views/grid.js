// Draws a sheet as an ARIA grid. Only the cells in sight exist, and only what changed is touched.

import { PATTERN_ROWS } from '../../js/song/score.js';
import { moveTo } from '../model/cells.js';
import { clamp, isSame, times } from '../model/values.js';
import { classes, h, setAttribute, setChildCount, setText } from '../widgets/dom.js';

/**
 * @import { App } from '../app.js'
 * @import { Point, Sheet } from '../model/sheets.js'
 *
 * @typedef {{ text: string, look: string, more?: string, style?: string }} Face `more` is dimmer text
 *
 * @typedef {object} Scene what one drawing shows
 * @property {Sheet} sheet
 * @property {(x: number) => number} width of a column at the least, in characters
 * @property {(group: number, heading: HTMLElement) => void} fillHeading
 * @property {(y: number) => Face} row
 * @property {(x: number, y: number) => Face} cell
 *
 * @typedef {object} GridSpec
 * @property {'sequence' | 'pattern'} pane
 * @property {string} label
 * @property {string} rowsLabel
 * @property {number} stretch how many times wider a column may be made, to fill the pane
 * @property {(group: number) => Element[]} makeHeading
 * @property {() => Scene} scene
 * @property {() => number} playhead a row, or -1
 */

const LOWEST_ROW_PX = 17;
const TALLEST_ROW_PX = 28;
const LOWEST_ROW_FOR_FINGERS_PX = 26;
const NARROWEST_FOR_FINGERS_PX = 34;
const LABEL_PX = 32;
const CHARACTER_EM = 0.605;
const SPARE_ROWS = 3;
const SPARE_PX = 60;
// Rows kept in sight beyond the cursor.
const SCROLL_MARGIN_ROWS = 2;

const NOWHERE = { x: -1, y: -1 };

export class Grid {
  #app;
  #spec;
  #head = h('div', { class: 'head', role: 'row', 'aria-rowindex': 1 });
  #body = h('div', { class: 'body', role: 'rowgroup' });
  /** In pixels. Kept from events, because reading these while drawing would force a layout. */
  #size = { width: 0, height: 0, row: LOWEST_ROW_PX, character: 7, narrowest: 0 };
  #scroll = { left: 0, top: 0 };
  /** The left edge of each column, and the right edge of the last. */
  #edges = [0];
  #shownCursor = NOWHERE;
  #playhead = -1;
  #isDragging = false;
  /** What each row and cell shows, which is quicker to compare than the DOM. @type {WeakMap<Element, object>} */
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
          this.#scroll = { left: this.element.scrollLeft, top: this.element.scrollTop };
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

  /** A usual pattern is fitted into the height, if its rows can still be read and hit. */
  #measure() {
    const { element } = this;
    const isForFingers = matchMedia('(pointer: coarse)').matches;
    const height = element.clientHeight - this.#head.offsetHeight;
    const lowest = isForFingers ? LOWEST_ROW_FOR_FINGERS_PX : LOWEST_ROW_PX;
    this.#size = {
      width: element.clientWidth - LABEL_PX,
      height,
      row: clamp(Math.floor(height / PATTERN_ROWS), lowest, TALLEST_ROW_PX),
      character: CHARACTER_EM * Number.parseFloat(getComputedStyle(element).fontSize),
      narrowest: isForFingers ? NARROWEST_FOR_FINGERS_PX : 0,
    };
    this.#scroll = { left: element.scrollLeft, top: element.scrollTop };
    element.style.setProperty('--row', `${this.#size.row}px`);
    this.#shownCursor = NOWHERE;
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
      const { slots, cursor } = editor.sheet;
      const x = slots.findIndex(({ group }) => this.headings[group] === heading);
      moveTo(editor, x, cursor.y);
    } else if (this.#body.contains(target)) {
      this.#point(event, event.shiftKey);
    }
  }

  /** @param {number} px from the first column's edge */
  #columnAt(px) {
    return clamp(
      this.#edges.findLastIndex((edge) => edge <= px),
      0,
      this.#edges.length - 2,
    );
  }

  /** @type {(event: MouseEvent, selects: boolean) => void} */
  #point({ clientX, clientY }, selects) {
    const { left, top } = this.#body.getBoundingClientRect();
    const x = this.#columnAt(clientX - left - LABEL_PX);
    const y = Math.floor((clientY - top) / this.#size.row);
    this.#app.enter(this.#spec.pane);
    const { editor } = this.#app;
    const { cursor } = editor.sheet;
    // The grid must not scroll under a pointer that is held still.
    if (!selects) this.#shownCursor = { x, y };
    if (!selects || x !== cursor.x || y !== cursor.y) moveTo(editor, x, y, selects);
  }

  /** Returns the least width of them all. @param {Scene} scene */
  #layColumns({ sheet, width }) {
    const { character, narrowest } = this.#size;
    const least = sheet.slots.map((_, x) => Math.max(Math.round(width(x) * character), narrowest));
    const total = least.reduce((sum, px) => sum + px);
    const scale = clamp(this.#size.width / total, 1, this.#spec.stretch);
    this.#edges = [0];
    for (const [x, px] of least.entries())
      this.#edges.push(this.#edges[x] + Math.floor(px * scale));
    return total;
  }

  /** The nearest scroll position with the cursor in sight, if it has moved. @param {Sheet} sheet */
  #scrollShowing({ cursor: { x, y }, rows }) {
    const { width, height, row } = this.#size;
    let { left, top } = this.#scroll;
    if (x !== this.#shownCursor.x) left = clamp(left, this.#edges[x + 1] - width, this.#edges[x]);
    if (y !== this.#shownCursor.y)
      top = clamp(top, (y + 1 + SCROLL_MARGIN_ROWS) * row - height, (y - SCROLL_MARGIN_ROWS) * row);
    return {
      left: clamp(left, 0, Math.max(...this.#edges) - width),
      top: clamp(top, 0, rows * row - height),
    };
  }

  #draw() {
    const { element } = this;
    const { editor } = this.#app;
    const scene = this.#spec.scene();
    const { slots, rows, cursor } = scene.sheet;
    const { width, height, row: rowPx } = this.#size;
    const isActive = editor.place.pane === this.#spec.pane;
    this.#playhead = this.#spec.playhead();
    const across = `min-width:${LABEL_PX + this.#layColumns(scene)}px`;
    const edges = this.#edges;
    const scroll = this.#scrollShowing(scene.sheet);
    const count = Math.min(
      rows,
      Math.max(PATTERN_ROWS, Math.ceil(height / rowPx) + 2 * SPARE_ROWS),
    );
    const firstY = clamp(Math.floor(scroll.top / rowPx) - SPARE_ROWS, 0, rows - count);
    const firstX = this.#columnAt(scroll.left - SPARE_PX);
    const xs = times(
      this.#columnAt(scroll.left + width + SPARE_PX) + 1 - firstX,
      (i) => firstX + i,
    );

    setAttribute(element, 'class', classes('grid', isActive && 'active'));
    setAttribute(element, 'aria-rowcount', rows + 1);
    setAttribute(element, 'aria-colcount', slots.length + 1);
    const tracks = [LABEL_PX, edges[firstX], ...xs.map((x) => edges[x + 1] - edges[x])].join('px ');
    setAttribute(this.#head, 'style', across);
    setAttribute(
      this.#body,
      'style',
      `${across};height:${rows * rowPx}px;padding-top:${firstY * rowPx}px`,
    );
    this.#drawHeadings(scene);
    setChildCount(this.#body, count, () => h('div', { role: 'row' }));
    const area = isActive && editor.hasSelection ? editor.area : undefined;
    for (const [i, row] of [...this.#body.children].entries()) {
      setAttribute(row, 'style', `grid-template-columns:${tracks}px`);
      this.#drawRow(row, firstY + i, xs, scene, area);
    }

    const id = this.#idOf(cursor);
    setAttribute(element, 'aria-activedescendant', Boolean(document.getElementById(id)) && id);
    if (!isSame(scroll, this.#scroll)) element.scrollTo(scroll);
    this.#scroll = scroll;
    this.#shownCursor = cursor;
  }

  /** @param {Point} cell */
  #idOf({ x, y }) {
    return `${this.#spec.pane}-${x}-${y}`;
  }

  /** @param {Scene} scene */
  #drawHeadings({ sheet: { slots }, fillHeading }) {
    const starts = [...slots.flatMap(({ column }, x) => (column ? [] : x)), slots.length];
    const { makeHeading, rowsLabel } = this.#spec;
    setChildCount(this.#head, starts.length, (i) =>
      i
        ? h('div', { role: 'columnheader' }, makeHeading(i - 1))
        : h(
            'div',
            { role: 'columnheader', class: 'corner' },
            h('span', { class: 'unseen' }, rowsLabel),
          ),
    );
    for (const [group, heading] of this.headings.entries()) {
      const [first, end] = starts.slice(group);
      setAttribute(heading, 'style', `width:${this.#edges[end] - this.#edges[first]}px`);
      setAttribute(heading, 'aria-colspan', end - first);
      fillHeading(group, heading);
    }
  }

  /** Whether an element shows something else, and so has to be drawn. @type {(element: Element, wanted: object) => boolean} */
  #isStale(element, wanted) {
    if (isSame(wanted, this.#drawn.get(element))) return false;
    this.#drawn.set(element, wanted);
    return true;
  }

  /** @type {(row: Element, y: number, xs: number[], scene: Scene, area?: App['editor']['area']) => void} */
  #drawRow(row, y, xs, scene, area) {
    const { cursor } = scene.sheet;
    const label = scene.row(y);
    const rowLook = classes(
      'row',
      label.look,
      y === cursor.y && 'current',
      y === this.#playhead && 'playing',
    );
    setChildCount(row, xs.length + 1, (i) => h('div', { role: i ? 'gridcell' : 'rowheader' }));
    if (this.#isStale(row, [y, rowLook, label.text])) {
      setAttribute(row, 'class', rowLook);
      setAttribute(row, 'aria-rowindex', y + 2);
      setText(row.children[0], label.text);
    }
    const isRowSelected = area && y >= area.y && y < area.y + area.height;
    xs.forEach((x, i) => {
      const cell = row.children[i + 1];
      const { text, look, more, style } = scene.cell(x, y);
      const isSelected = Boolean(isRowSelected && x >= area.x && x < area.x + area.width);
      const id = x === cursor.x && y === cursor.y && this.#idOf(cursor);
      if (!this.#isStale(cell, [x, text, look, more, style, isSelected, id])) return;
      setText(cell, text);
      setAttribute(cell, 'class', classes(look, id && 'cursor', isSelected && 'selected'));
      setAttribute(cell, 'data-more', more);
      setAttribute(cell, 'style', style);
      setAttribute(cell, 'aria-colindex', x + 2);
      setAttribute(cell, 'aria-selected', isSelected && 'true');
      setAttribute(cell, 'id', id);
    });
  }
}
