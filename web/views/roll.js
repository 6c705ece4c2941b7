// The piano roll of the current pattern: time runs to the right, and pitch upwards.

import { isKit } from '../../js/song/kit.js';
import { drumName, trackName } from '../engines/presets.js';
import { cursorIn, erase, laneOf, lanesOf, point, rollAt, Stroke } from '../model/drawing.js';
import { barRowsOf, isBlackKey, noteName } from '../model/notes.js';
import { startOf } from '../model/roll.js';
import { clamp } from '../model/values.js';
import { commandButton, menuButton } from '../widgets/buttons.js';
import { classes, h, hueOf, setAttribute, setChildCount, setText } from '../widgets/dom.js';
import { byPointer, ONE_PANE } from '../widgets/screen.js';
import { counted } from '../widgets/words.js';
import { playhead } from './patterns.js';

/**
 * @import { App } from '../app.js'
 * @import { Roll } from '../model/roll.js'
 */

/** In pixels: a lane's height, a row's least width, and how near its end a note is stretched. */
const FOR_MOUSE = { lane: 15, row: 12, grip: 6 };
const FOR_FINGERS = { lane: 28, row: 24, grip: 12 };
// A phone shows the whole pattern until it is zoomed.
const NARROWEST_ROW_PX = 4;
const GRIP_SHARE = 0.4;
const KEYS_PX = 34;
const KIT_KEYS_PX = 84;
const RULER_PX = 16;

class RollView {
  #app;
  #ruler = h('div', { class: 'ruler', 'aria-hidden': 'true' });
  #keys = h('div', { class: 'lanes', 'aria-hidden': 'true' });
  #notes = h('div', { 'aria-hidden': 'true' });
  #cursor = h('div', { class: 'spot' });
  #playhead = h('div', { class: 'playhead' });
  #paper = h('div', { class: 'paper' }, this.#playhead, this.#notes, this.#cursor);
  isZoomed = false;
  /** What a screen reader says of the cursor. */
  status = h('span', { class: 'unseen', 'aria-live': 'polite' });

  /** Kept from events, because reading these while drawing would force a layout. */
  #view = { width: 0, height: 0, left: 0, top: 0 };
  #px = FOR_MOUSE;
  /** @type {number[]} */
  #lanes = [];
  /** What the lanes and the ruler were made for, and what was last scrolled to. */
  #shown = { frame: '', pattern: '', cursor: '' };
  /** @type {{ stroke: Stroke, x: number, y: number, stretches: boolean, by: string } | undefined} */
  #drag;
  /** Whether the latest press found its note there, so that a double click does not erase what it drew. */
  #found = [false, false];
  /** Whether a finger is down where there is no note. */
  #mayTap = false;

  /** @param {App} app */
  constructor(app) {
    this.#app = app;
    this.element = h(
      'div',
      {
        id: 'roll',
        tabindex: 0,
        role: 'application',
        'aria-label': 'Piano roll. Arrows move, and Enter draws or erases a note',
        onfocus: () => app.enter('roll'),
        onscroll: () => this.#measure(),
      },
      this.#ruler,
      this.#keys,
      this.#paper,
    );
    /** @type {(type: string, act: (event: any) => unknown) => void} */
    const on = (type, act) =>
      this.#paper.addEventListener(type, (event) => app.attempt(() => act(event)));
    on('pointerdown', (event) => this.#press(event));
    on('click', (event) => this.#tap(event));
    on('dblclick', () => this.#found.every(Boolean) && erase(app.editor));
    on('lostpointercapture', () => this.#lift());
    this.#paper.addEventListener(
      'pointermove',
      (event) => this.#drag && app.attempt(() => this.#pull(event)),
    );
    this.#paper.addEventListener('contextmenu', (event) => event.preventDefault());
    this.#keys.addEventListener('click', (event) => this.#preview(this.#spotAt(event).pitch));
    new ResizeObserver(() => {
      this.#measure();
      this.#shown.pattern = '';
      this.#draw();
    }).observe(this.element);
    app.onRedraw(() => this.#draw());
    app.onFrame(() => this.#drawPlayhead());
  }

  #measure() {
    const { clientWidth, clientHeight, scrollLeft, scrollTop } = this.element;
    this.#view = { width: clientWidth, height: clientHeight, left: scrollLeft, top: scrollTop };
  }

  /** @param {MouseEvent} event */
  #spotAt({ clientX, clientY }) {
    const { left, top } = this.#paper.getBoundingClientRect();
    const [x, y] = [(clientX - left) / this.#px.row, (clientY - top) / this.#px.lane];
    const row = clamp(Math.floor(x), 0, this.#app.editor.notes.rows - 1);
    return { x, y, row, pitch: this.#lanes[clamp(Math.floor(y), 0, this.#lanes.length - 1)] };
  }

  /** @param {number} pitch */
  #preview(pitch) {
    this.#app.attempt(() => this.#app.playback.preview(pitch));
  }

  /** A finger scrolls, except from a note. The right button erases. @param {PointerEvent} event */
  #press(event) {
    const { editor } = this.#app;
    const { x, y, row, pitch } = this.#spotAt(event);
    const roll = rollAt(editor);
    const note = roll.noteAt(row, pitch);
    this.#found = [this.#found[1], Boolean(note)];
    this.#mayTap = !note && event.pointerType === 'touch';
    if (this.#mayTap) return;
    this.#paper.setPointerCapture(event.pointerId);
    this.#app.cursorFollow.leave();
    point(editor, row, pitch);
    if (event.button) return erase(editor);
    const stroke = new Stroke(editor, this.#app.noteInput.length);
    const grip = Math.min(this.#px.grip / this.#px.row, GRIP_SHARE * stroke.length);
    const stretches = !note || x > roll.endOf(note) - grip;
    this.#drag = { stroke, x, y, stretches, by: '0,0' };
    if (!note) stroke.move(0, 0);
    this.#preview(pitch);
  }

  /** @param {PointerEvent} event */
  #pull(event) {
    const drag = this.#drag;
    if (!drag) return;
    const { x, y } = this.#spotAt(event);
    const { stroke, stretches } = drag;
    const rows = stroke.isNew ? Math.floor(x) - Math.floor(drag.x) : Math.round(x - drag.x);
    const down = stretches ? 0 : Math.floor(y) - Math.floor(drag.y);
    if (drag.by === `${rows},${down}`) return;
    drag.by = `${rows},${down}`;
    const { editor } = this.#app;
    const { pitch } = editor.place;
    // A note that is drawn with a drag ends under the pointer.
    if (stretches) stroke.stretch(stroke.isNew ? rows + 1 - stroke.length : rows);
    else stroke.move(rows, down);
    if (editor.place.pitch !== pitch) this.#preview(editor.place.pitch);
  }

  /** The cursor goes to the note's own cell, so that the rows and the Note pane show it. */
  #lift() {
    const { editor } = this.#app;
    const { note } = cursorIn(editor);
    if (this.#drag && note) point(editor, note.row, note.note);
    if (this.#drag && note?.end && note.end < Infinity)
      this.#app.noteInput.length = Math.ceil(note.end - note.row);
    this.#drag = undefined;
  }

  /** A tap that did not scroll draws a note. @param {PointerEvent} event */
  #tap(event) {
    const { editor } = this.#app;
    const { row, pitch } = this.#spotAt(event);
    if (!this.#mayTap) return;
    point(editor, row, pitch);
    new Stroke(editor, this.#app.noteInput.length).move(0, 0);
    this.#preview(pitch);
  }

  /** The lanes and the ruler. @param {Roll} roll */
  #drawFrame({ instrument, rows }) {
    const { beatRows } = this.#app.editor.song;
    const kit = isKit(instrument) ? instrument.notes : undefined;
    const labels = this.#lanes.map((pitch) =>
      kit?.[pitch] ? drumName(kit[pitch]) : noteName(pitch),
    );
    const keys = kit ? KIT_KEYS_PX : KEYS_PX;
    const least = byPointer(FOR_MOUSE, FOR_FINGERS);
    const { width, height } = this.#view;
    const narrowest = matchMedia(ONE_PANE).matches ? NARROWEST_ROW_PX : least.row;
    this.#px = {
      ...least,
      row: Math.max(this.isZoomed ? FOR_FINGERS.row : narrowest, Math.floor((width - keys) / rows)),
      lane: clamp(Math.floor((height - RULER_PX) / labels.length), least.lane, 2 * least.lane),
    };
    const { row, lane } = this.#px;
    const sizes = {
      keys,
      grip: least.grip,
      ruler: RULER_PX,
      lane,
      row,
      beat: row * beatRows,
      bar: row * barRowsOf(rows, beatRows),
      length: row * rows,
    };
    const style = Object.entries(sizes)
      .map(([name, px]) => `--${name}:${px}px`)
      .join(';');
    if (this.#shown.frame === style + labels) return keys;
    this.#shown.frame = style + labels;
    setAttribute(this.element, 'style', style);
    this.#keys.replaceChildren(
      ...this.#lanes.map((pitch, i) => {
        const look = classes(
          !kit && isBlackKey(pitch) && 'black',
          labels[i].startsWith('C-') && 'octave-c',
        );
        return h('div', { class: look, title: noteName(pitch) }, h('span', {}, labels[i]));
      }),
    );
    setChildCount(this.#ruler, Math.ceil(rows / beatRows), () => h('span'));
    for (const [beat, mark] of [...this.#ruler.children].entries())
      setText(mark, String(beat * beatRows + 1));
    return keys;
  }

  /** @type {(element: Element, pitch: number, from: number, to: number, more?: string) => void} */
  #lay(element, pitch, from, to, more = '') {
    const { row, lane } = this.#px;
    const box = `left:${from * row}px;width:${(to - from) * row}px;top:${laneOf(this.#lanes, pitch) * lane}px`;
    setAttribute(element, 'style', box + more);
  }

  #draw() {
    if (!this.#view.width) return;
    const { editor } = this.#app;
    const { row, track, pane } = editor.place;
    const roll = rollAt(editor);
    // A lane that only a dragged note had must stay under the pointer.
    this.#lanes = this.#drag?.stroke.lanes ?? lanesOf(roll);
    const keys = this.#drawFrame(roll);
    const { pitch, note: current } = cursorIn(editor, roll);
    setAttribute(this.element, 'class', classes(hueOf(track), pane === 'roll' && 'active'));
    setChildCount(this.#notes, roll.notes.length, () => h('div'));
    roll.notes.forEach((note, i) => {
      const bar = this.#notes.children[i];
      const [start, end] = [startOf(note), roll.endOf(note)];
      const rung =
        note.end === undefined ? Math.min(start + roll.ringOf(note.note), roll.rows) - end : 0;
      const isCurrent =
        pane === 'roll'
          ? note === current
          : note.row === row && note.column === editor.place.column;
      setAttribute(
        bar,
        'class',
        classes('note', isCurrent && 'chosen', note.end === Infinity && 'held-over'),
      );
      const tail = Math.round(Math.max(rung, 0) * this.#px.row);
      this.#lay(bar, note.note, start, end, `;--tail:${tail}px;--volume:${note.own?.volume ?? 1}`);
    });
    this.#lay(this.#cursor, pitch, row, row + 1);
    this.#drawPlayhead();
    const found = current
      ? `, note of ${counted(Math.ceil(roll.endOf(current) - current.row), 'row')}`
      : '';
    setText(
      this.status,
      pane === 'roll' && !this.#app.playback.passage
        ? `Row ${row + 1}, ${noteName(pitch)}${found}`
        : '',
    );
    this.#scroll(roll, pitch, keys);
  }

  #drawPlayhead() {
    const row = playhead(this.#app);
    setAttribute(
      this.#playhead,
      'style',
      row < 0 ? 'display:none' : `translate:${row * this.#px.row}px`,
    );
  }

  /** Centres another pattern's notes if they are out of sight, and follows the cursor. @type {(roll: Roll, pitch: number, keys: number) => void} */
  #scroll({ notes }, pitch, keys) {
    const { place, pattern: index } = this.#app.editor;
    const [pattern, cursor] = [`${place.track},${index}`, `${place.row},${pitch}`];
    const { row, lane } = this.#px;
    const [width, height] = [this.#view.width - keys, this.#view.height - RULER_PX];
    let { left, top } = this.#view;
    /** @param {number} one */
    const topOf = (one) => laneOf(this.#lanes, one) * lane;
    if (pattern !== this.#shown.pattern) {
      const tops = notes.length ? notes.map(({ note }) => topOf(note)) : [topOf(pitch)];
      const [high, low] = [Math.min(...tops), Math.max(...tops) + lane];
      if (high < top || low > top + height) top = (high + low - height) / 2;
    }
    if (cursor !== this.#shown.cursor) {
      left = clamp(left, (place.row + 1) * row - width, place.row * row);
      const isLed = place.pane === 'roll' && !this.#app.cursorFollow.isFollowing;
      if (isLed || !this.#shown.cursor.endsWith(`,${pitch}`))
        top = clamp(top, topOf(pitch) + lane - height, topOf(pitch));
    }
    Object.assign(this.#shown, { pattern, cursor });
    if (this.#drag || (left === this.#view.left && top === this.#view.top)) return;
    Object.assign(this.#view, { left, top: clamp(top, 0, this.#lanes.length * lane - height) });
    this.element.scrollTo(left, top);
  }
}

/** @param {App} app */
export function rollPane(app) {
  const view = new RollView(app);
  const { element, status } = view;
  const toggleZoom = () => {
    view.isZoomed = !view.isZoomed;
    setAttribute(zoom, 'aria-pressed', String(view.isZoomed));
    app.redraw();
  };
  const zoom = h(
    'button',
    { class: 'cramped', 'aria-pressed': 'false', onclick: toggleZoom },
    'Zoom',
  );
  const title = h('h2');
  app.onRedraw(() => {
    const { track, pattern } = app.editor;
    setText(
      title,
      `${trackName(track)}, ${pattern < 0 ? 'new pattern' : `pattern ${pattern + 1}`}`,
    );
  });
  const menu = menuButton(app, 'Piano roll menu', [
    ['editCell', 'clear'],
    ['raise', 'lower', 'raiseOctave', 'lowerOctave'],
    ['moveLeft', 'moveRight', 'louder', 'softer'],
    ['previousStep', 'nextStep'],
  ]);
  const tools = h(
    'div',
    { class: 'tools' },
    title,
    zoom,
    commandButton(app, 'shorten', { icon: 'minus' }),
    commandButton(app, 'lengthen', { icon: 'plus' }),
    menu.element,
  );
  tools.addEventListener('click', () => app.enter('roll'), { capture: true });
  return h('section', { class: 'pane roll', 'aria-label': 'Piano roll' }, element, status, tools);
}
