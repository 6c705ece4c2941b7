// What sort of screen this is. styles/phone.css has the same queries.

/** A phone, upright or on its side. */
export const NARROW = '(max-width: 700px), (max-height: 480px)';

/** The editor shows one pane at a time. */
export const ONE_PANE = `${NARROW}, (max-width: 960px) and (orientation: landscape)`;

/** What suits the main pointer. @type {<T>(forMouse: T, forFingers: T) => T} */
export const byPointer = (forMouse, forFingers) =>
  matchMedia('(pointer: coarse)').matches ? forFingers : forMouse;
