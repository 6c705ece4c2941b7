// How a packed script's `async` function lets a game draw its frames. It goes by the clock, so a
// slice is as long on a slow phone as on the machine that packed it.

const SLICE_MS = 20;

/** A variable to declare. */
export const SLICE_CLOCK = 'sliceStart = new Date';

/** A statement to run every few milliseconds. */
export const PAUSE = `if (new Date - sliceStart > ${SLICE_MS})
  await new Promise(resume => setTimeout(resume)), sliceStart = new Date;`;
