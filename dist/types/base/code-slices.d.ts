/** A variable to declare. */
export const SLICE_CLOCK: "sliceStart = new Date";
/** A statement to run every few milliseconds. */
export const PAUSE: "if (new Date - sliceStart > 20)\n  await new Promise(resume => setTimeout(resume)), sliceStart = new Date;";
