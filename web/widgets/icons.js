import { svg } from './dom.js';

// Strokes in a box of 16 by 16. The style sheet fills those of the transport.
const PATHS = {
  logo: 'M1 8h2.5V3H7v10h3.5V5.5H13V8h2',
  play: 'M4.5 3v10l8-5z',
  pause: 'M4.5 3.5h2v9h-2zM9.5 3.5h2v9h-2z',
  stop: 'M4 4h8v8H4z',
  record: 'M8 4.5a3.5 3.5 0 1 0 .01 0z',
  pencil: 'M3 13l1-3.5L11 2.5 13.5 5l-7 7z',
  loop: 'M2.5 8V7a2.5 2.5 0 0 1 2.5-2.5h8M11 2.5l2 2-2 2M13.5 8v1a2.5 2.5 0 0 1-2.5 2.5H3M5 13.5l-2-2 2-2',
  follow: 'M2 5.5v5L5.5 8zM8 8h6M9 4h4M9 12h4',
  undo: 'M5.5 3 2.5 6l3 3M3 6h7a3.5 3.5 0 0 1 0 7H7',
  redo: 'M10.5 3l3 3-3 3M13 6H6a3.5 3.5 0 0 0 0 7h3',
  plus: 'M8 3.5v9M3.5 8h9',
  minus: 'M3.5 8h9',
  close: 'M4 4l8 8M12 4l-8 8',
  up: 'M4 10l4-4 4 4',
  down: 'M4 6l4 4 4-4',
  more: 'M3 7.5v1M8 7.5v1M13 7.5v1',
  sine: 'M1 8C3 1 6 1 8 8s5 7 7 0',
  square: 'M1 12V4h7v8h7V4',
  saw: 'M1 12l7-8v8l7-8v8',
  triangle: 'M1 8l3.5-4.5 7 9L15 8',
  noise: 'M1 8l2-3 1.5 7 2-9 1.5 8 2-5 1.5 7 2-8L15 9',
  tangent: 'M1 13q1-5 3.5-5T8 3v10q1-5 3.5-5T15 3',
  half: 'M1 11C2 2 7 2 8 11h7',
  absolute: 'M1 11C2 2 7 2 8 11c1-9 6-9 7 0',
  pulse: 'M1 11q.5-7 3.5-7v7H8q.5-7 3.5-7v7H15',
};

/** @typedef {keyof typeof PATHS} Icon */

/** @param {Icon} name */
export const icon = (name) =>
  svg(
    'svg',
    { class: `icon icon-${name}`, viewBox: '0 0 16 16', 'aria-hidden': 'true' },
    svg('path', { d: PATHS[name] }),
  );
