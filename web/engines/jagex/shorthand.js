// Shorthand for the Jagex presets and generators.

/** In hertz: such a tone is in tune with the notes. */
export const IN_TUNE = 516;
const FULL = 65535;

/** Points from pairs of percentages. @param {number[]} numbers time, level, time, level... */
export const points = (...numbers) =>
  numbers.flatMap((time, i) =>
    i % 2 ? [] : [[time, numbers[i + 1]].map((n) => Math.round((n * FULL) / 100))],
  );

/** @param {string} wave */
export const steady = (wave, hertz = IN_TUNE) => ({
  wave,
  from: 0,
  to: 2 * hertz,
  points: points(0, 50, 100, 50),
});

/** @param {number} peak */
export const struck = (peak) => ({
  points: points(0, 0, 1, peak, 25, peak * 0.4, 60, peak * 0.1, 100, 0),
});

/** @param {object[]} tones */
export const effect = (...tones) => ({ engine: 'jagex', tones });
