// ZzFX presets.

import { NOISE, SAW, SINE, SQUARE, TRIANGLE, zzfx } from './shorthand.js';

export const ZZFX_PRESETS = {
  'Synth lead': {
    'Pulse lead': zzfx({
      volume: 0.4,
      shape: SQUARE,
      shapeCurve: 0.5,
      decay: 0.05,
      sustain: 0.1,
      sustainVolume: 0.7,
      release: 0.12,
    }),
    'Echo square': zzfx({
      volume: 0.63,
      shape: SQUARE,
      sustain: 0.04,
      release: 0.2,
      delay: 0.18,
      filter: -2500,
    }),
    'Crushed lead': zzfx({
      volume: 0.47,
      shape: TRIANGLE,
      sustain: 0.15,
      release: 0.15,
      bitCrush: 0.08,
    }),
  },
  Piano: {
    'Toy piano': zzfx({
      volume: 1,
      shape: TRIANGLE,
      shapeCurve: 1.8,
      decay: 0.08,
      sustainVolume: 0.4,
      release: 0.6,
    }),
  },
  Organ: {
    'Tremolo organ': zzfx({
      volume: 0.4,
      shape: SINE,
      shapeCurve: 0.4,
      attack: 0.01,
      sustain: 0.4,
      release: 0.15,
      repeatTime: 0.16,
      tremolo: 0.25,
    }),
  },
  Guitar: {
    'Wire pluck': zzfx({
      volume: 1,
      shape: SAW,
      shapeCurve: 2,
      decay: 0.06,
      sustainVolume: 0.35,
      release: 0.35,
      filter: -1800,
    }),
  },
  'Synth pad': {
    'Misty pad': zzfx({
      volume: 0.36,
      shape: SAW,
      attack: 0.35,
      sustain: 0.5,
      release: 0.9,
      noise: 0.1,
      filter: -700,
    }),
  },
  Bass: {
    'Triangle bass': zzfx({ volume: 0.49, shape: TRIANGLE, sustain: 0.16, release: 0.06 }),
    'Rubber bass': zzfx({
      volume: 0.55,
      shape: SAW,
      decay: 0.07,
      sustain: 0.06,
      sustainVolume: 0.6,
      release: 0.1,
      filter: -450,
    }),
  },
  Drums: {
    'Chip kick': zzfx({
      volume: 0.76,
      frequency: 150,
      shapeCurve: 0.7,
      sustain: 0.02,
      release: 0.11,
      slide: -2,
    }),
    'Chip snare': zzfx({
      volume: 0.98,
      frequency: 220,
      shape: TRIANGLE,
      decay: 0.04,
      sustainVolume: 0.4,
      release: 0.13,
      noise: 40,
    }),
    'Chip hat': zzfx({ volume: 0.7, frequency: 2000, shape: NOISE, release: 0.06, filter: 3500 }),
    'Chip tom': zzfx({ volume: 0.81, frequency: 210, shape: TRIANGLE, release: 0.22, slide: -0.9 }),
  },
  'Sound effects': {
    Alarm: zzfx({
      volume: 0.24,
      frequency: 700,
      shape: SQUARE,
      sustain: 0.8,
      slide: 3,
      repeatTime: 0.22,
    }),
    Bubble: zzfx({
      volume: 0.81,
      frequency: 300,
      attack: 0.01,
      release: 0.12,
      slide: 4,
      deltaSlide: 200,
    }),
  },
};
