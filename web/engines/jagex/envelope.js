// A Jagex envelope's points, to be dragged or moved with the arrow keys.

import { clamp } from '../../model/values.js';
import { h, setAttribute, setChildCount, svg } from '../../widgets/dom.js';

/**
 * @import { Point } from '../../../js/engines/jagex/effect.js'
 * @import { Form } from '../../widgets/form.js'
 */

const FULL = 65535;
const KEY_STEP = 1024;
const FINE_KEY_STEP = 64;
const HINT =
  'Drag a point. Click to add one, double-click to remove it. Keys: arrows, Enter, Delete.';

/** @type {Record<string, Point>} */
const NUDGES = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** @param {number} value */
const percent = (value) => `${((100 * value) / FULL).toFixed(1)}%`;

/**
 * @param {Form} form of the list of points
 * @param {string} label
 */
export function envelopeEditor(form, label) {
  /** @type {() => Point[]} */
  const points = () => form.value;
  /** The point that the pointer holds, or -1. */
  let held = -1;

  /** @type {(index: number, to: Point) => void} */
  function move(index, [position, level]) {
    const [least, most] = [points()[index - 1]?.[0] ?? 0, points()[index + 1]?.[0] ?? FULL];
    form.set(points().with(index, [clamp(position, least, most), clamp(level, 0, FULL)]), true);
  }

  /** @param {number} index */
  function remove(index) {
    if (points().length === 1) return;
    /** @type {HTMLElement} */ (handles.children[Math.max(index - 1, 0)]).focus();
    form.set(points().toSpliced(index, 1));
  }

  /** @type {(event: KeyboardEvent, index: number) => void} */
  function onKey(event, index) {
    const [position, level] = points()[index];
    const nudge = NUDGES[event.key];
    if (nudge) {
      const step = event.shiftKey ? FINE_KEY_STEP : KEY_STEP;
      move(index, [position + nudge[0] * step, level + nudge[1] * step]);
    } else if (event.key === 'Enter') {
      const [nextPosition, nextLevel] = points()[index + 1] ?? [FULL, level];
      form.set(
        points().toSpliced(index + 1, 0, [
          (position + nextPosition) >> 1,
          (level + nextLevel) >> 1,
        ]),
      );
    } else if (event.key === 'Delete' || event.key === 'Backspace') remove(index);
    else return;
    event.preventDefault();
  }

  /** @type {(event: PointerEvent) => Point} */
  function pointAt({ clientX, clientY }) {
    const { left, bottom, width, height } = handles.getBoundingClientRect();
    /** @param {number} share */
    const scaled = (share) => Math.round(clamp(share, 0, 1) * FULL);
    return [scaled((clientX - left) / width), scaled((bottom - clientY) / height)];
  }

  /** @param {PointerEvent & { target: Element }} event */
  async function grab(event) {
    if (event.button) return;
    form.endGesture();
    event.target.setPointerCapture(event.pointerId);
    held = [...handles.children].indexOf(event.target);
    if (held >= 0) return;
    const added = pointAt(event);
    const index = points().findLastIndex(([position]) => position <= added[0]) + 1;
    if (await form.set(points().toSpliced(index, 0, added), true)) held = index;
  }

  const line = svg('polyline');
  const handles = h('div', { class: 'handles' });
  form.onUpdate(() => {
    setAttribute(
      line,
      'points',
      points()
        .map(([position, level]) => `${position},${FULL - level}`)
        .join(' '),
    );
    setChildCount(handles, points().length, (index) =>
      h('button', {
        onkeydown: (event) => onKey(event, index),
        ondblclick: () => remove(index),
        onblur: form.endGesture,
      }),
    );
    points().forEach(([position, level], index) => {
      const [x, y] = [percent(position), percent(level)];
      setAttribute(handles.children[index], 'style', `left:${x};bottom:${y}`);
      setAttribute(
        handles.children[index],
        'aria-label',
        `${label} point ${index + 1}: time ${x}, level ${y}`,
      );
    });
  });
  return h(
    'div',
    {
      class: 'envelope',
      title: HINT,
      onpointerdown: grab,
      onpointermove: (event) => held >= 0 && move(held, pointAt(event)),
      onlostpointercapture() {
        held = -1;
        form.endGesture();
      },
    },
    svg(
      'svg',
      { viewBox: `0 0 ${FULL} ${FULL}`, preserveAspectRatio: 'none', 'aria-hidden': 'true' },
      line,
    ),
    handles,
  );
}
