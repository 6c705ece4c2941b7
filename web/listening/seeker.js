// The picture of the whole piece, which shows where it is and is a slider to seek with.

import { PICTURE_WIDTH } from '../model/overview.js';
import { clamp } from '../model/values.js';
import { h, hueOf, setAttribute, svg } from '../widgets/dom.js';
import { clock } from '../widgets/words.js';

/** Seconds to move by. @type {Record<string, number>} */
const KEYS = {
  ArrowLeft: -5,
  ArrowDown: -5,
  ArrowRight: 5,
  ArrowUp: 5,
  PageDown: -30,
  PageUp: 30,
  Home: -Infinity,
  End: Infinity,
};

export class Seeker {
  #picture = svg('svg', { preserveAspectRatio: 'none', 'aria-hidden': 'true' });
  /** Dims what is yet to come. Moving it paints nothing, however many notes there are. */
  #veil = h('div', { class: 'veil' });
  #seconds = 0;
  #duration = 0;
  /** Where a drag is, which is shown but not yet heard. @type {number | undefined} */
  #dragged;

  /**
   * @param {(seconds: number) => void} seek
   * @param {() => void} redraw
   */
  constructor(seek, redraw) {
    /** @param {PointerEvent} [event] without one, the drag is over */
    const drag = (event) => {
      const { left, width } = this.element.getBoundingClientRect();
      this.#dragged = event && clamp((event.clientX - left) / width, 0, 1) * this.#duration;
      redraw();
    };
    /** @type {HTMLElement} */
    this.element = h(
      'div',
      {
        class: 'seeker',
        role: 'slider',
        tabindex: 0,
        'aria-label': 'Position',
        'aria-valuemin': 0,
        onpointerdown: (event) => {
          if (event.button) return;
          this.element.setPointerCapture(event.pointerId);
          drag(event);
        },
        onpointermove: (event) => this.#dragged !== undefined && drag(event),
        onpointerup: () => {
          if (this.#dragged !== undefined) seek(this.#dragged);
          drag();
        },
        onpointercancel: () => drag(),
        onkeydown: (event) => {
          if (!KEYS[event.key] || event.altKey || event.metaKey) return;
          event.preventDefault();
          seek(this.#seconds + KEYS[event.key]);
        },
      },
      this.#picture,
      this.#veil,
    );
  }

  /** @param {import('../model/overview.js').Picture} [picture] */
  draw({ height, paths } = { height: 1, paths: [] }) {
    setAttribute(this.#picture, 'viewBox', `0 0 ${PICTURE_WIDTH} ${height}`);
    this.#picture.replaceChildren(
      ...paths.map((d, track) => svg('path', { d, class: hueOf(track) })),
    );
  }

  /**
   * @param {number} seconds
   * @param {number} duration
   * @returns {string} the place that it shows, in words
   */
  show(seconds, duration) {
    this.#seconds = this.#dragged ?? seconds;
    this.#duration = duration;
    const [now, end] = [clock(this.#seconds), clock(Math.ceil(duration))];
    this.#veil.style.translate = `${(100 * this.#seconds) / (duration || 1)}%`;
    this.#veil.hidden = !this.#seconds;
    setAttribute(this.element, 'aria-valuemax', Math.ceil(duration));
    setAttribute(this.element, 'aria-valuenow', Math.floor(this.#seconds));
    setAttribute(this.element, 'aria-valuetext', `${now} of ${end}`);
    return `${now} / ${end}`;
  }
}
