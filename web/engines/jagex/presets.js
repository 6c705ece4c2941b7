// Jagex presets. A tone of 516 Hz is in tune with the notes.

const IN_TUNE = 516;
const FULL = 65535;

/** Points from pairs of percentages. @param {number[]} numbers time, level, time, level... */
const points = (...numbers) =>
  numbers.flatMap((time, i) =>
    i % 2 ? [] : [[time, numbers[i + 1]].map((n) => Math.round((n * FULL) / 100))],
  );

/** @param {string} wave */
const steady = (wave, hertz = IN_TUNE) => ({
  wave,
  from: 0,
  to: 2 * hertz,
  points: points(0, 50, 100, 50),
});

/** @param {number} peak */
const struck = (peak) => ({
  points: points(0, 0, 1, peak, 25, peak * 0.4, 60, peak * 0.1, 100, 0),
});

/** @param {object[]} tones */
const effect = (...tones) => ({ engine: 'jagex', tones });

export const JAGEX_PRESETS = {
  Marimba: effect(
    { duration: 500, pitch: steady('sine'), volume: struck(45) },
    { duration: 120, pitch: steady('sine', 4 * IN_TUNE), volume: struck(14) },
  ),
  'Pan flute': effect(
    {
      duration: 700,
      pitch: steady('sine'),
      volume: { points: points(0, 0, 10, 30, 65, 24, 100, 0) },
      harmonics: [{ volume: 100 }, { volume: 18, offset: 190 }],
      vibrato: { rate: steady('sine', 5), depth: { points: points(0, 0, 100, 1.5) } },
    },
    { duration: 140, pitch: steady('noise', 1200), volume: struck(5) },
  ),
  'Tavern lute': effect({
    duration: 650,
    pitch: steady('saw'),
    volume: struck(40),
    harmonics: [{ volume: 100 }, { volume: 45, offset: 1, delay: 12 }],
    filter: {
      gain: 2500,
      endGain: 9000,
      poles: [{ frequency: 52000, magnitude: 4500, endFrequency: 36000, endMagnitude: 11000 }],
    },
  }),
  Coin: effect(
    {
      duration: 70,
      pitch: steady('square', 2 * IN_TUNE),
      volume: { points: points(0, 18, 100, 18) },
    },
    {
      start: 70,
      duration: 380,
      pitch: steady('square', 1378),
      volume: { points: points(0, 18, 40, 6, 100, 0) },
    },
  ),
  Laser: effect({
    duration: 320,
    pitch: { wave: 'saw', from: 120, to: 2400, points: points(0, 100, 30, 30, 100, 0) },
    volume: { points: points(0, 30, 45, 14, 70, 0, 100, 0) },
    echo: { delay: 70, volume: 30 },
  }),
  Explosion: effect(
    {
      duration: 1100,
      pitch: { wave: 'noise', from: 12, to: 420, points: points(0, 100, 25, 30, 100, 0) },
      volume: struck(32),
    },
    {
      duration: 500,
      pitch: { wave: 'sine', from: 30, to: 120, points: points(0, 100, 100, 0) },
      volume: struck(40),
    },
  ),
  'Magic spell': effect({
    duration: 1200,
    pitch: {
      wave: 'sine',
      from: IN_TUNE,
      to: 3 * IN_TUNE,
      points: points(0, 0, 60, 100, 100, 100),
    },
    volume: { points: points(0, 0, 15, 15, 50, 9, 70, 0, 100, 0) },
    harmonics: [
      { volume: 100 },
      { volume: 60, offset: 70, delay: 40 },
      { volume: 40, offset: 120, delay: 80 },
    ],
    tremolo: { rate: steady('sine', 14), depth: { points: points(0, 60, 100, 60) } },
    echo: { delay: 130, volume: 35 },
  }),
  Frog: effect({
    duration: 330,
    pitch: { wave: 'saw', from: 300, to: 520, points: points(0, 0, 70, 100, 100, 60) },
    volume: { points: points(0, 0, 15, 36, 75, 30, 100, 0) },
    gate: {
      closed: { wave: 'square', from: 0, to: 700, points: points(0, 70, 100, 35) },
      open: { points: points(0, 30, 100, 30) },
    },
  }),
};
