// Jagex presets.

import { effect, IN_TUNE, points, steady, struck } from './shorthand.js';

export const JAGEX_PRESETS = {
  'Tuned percussion': {
    'Soft mallet': effect(
      { duration: 500, pitch: steady('sine'), volume: struck(34) },
      { duration: 120, pitch: steady('sine', 4 * IN_TUNE), volume: struck(11) },
    ),
  },
  Pipe: {
    'Breathy pipe': effect(
      {
        duration: 700,
        pitch: steady('sine'),
        volume: { points: points(0, 0, 10, 23, 65, 19, 100, 0) },
        harmonics: [{ volume: 100 }, { volume: 18, offset: 190 }],
        vibrato: { rate: steady('sine', 5), depth: { points: points(0, 0, 100, 1.5) } },
      },
      { duration: 140, pitch: steady('noise', 1200), volume: struck(4) },
    ),
  },
  Folk: {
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
  },
  'Sound effects': {
    Coin: effect(
      {
        duration: 70,
        pitch: steady('square', 2 * IN_TUNE),
        volume: { points: points(0, 16, 100, 16) },
      },
      {
        start: 70,
        duration: 380,
        pitch: steady('square', 1378),
        volume: { points: points(0, 16, 40, 5, 100, 0) },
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
        volume: struck(15),
      },
      {
        duration: 500,
        pitch: { wave: 'sine', from: 30, to: 120, points: points(0, 100, 100, 0) },
        volume: struck(19),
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
      volume: { points: points(0, 0, 15, 16, 50, 10, 70, 0, 100, 0) },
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
      volume: { points: points(0, 0, 15, 47, 75, 39, 100, 0) },
      gate: {
        closed: { wave: 'square', from: 0, to: 700, points: points(0, 70, 100, 35) },
        open: { points: points(0, 30, 100, 30) },
      },
    }),
  },
};
