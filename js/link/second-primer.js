// What the model reads before a link of version 2, after the primer of version 1. Once that version
// is released, any change here would break its links.

/** @type {unknown[]} */
export const SECOND_INSTRUMENTS = [
  {
    engine: 'zzfx',
    volume: 1.5,
    frequency: 440,
    attack: 0.01,
    sustain: 0.05,
    release: 0.2,
    shape: 1,
    shapeCurve: 1.5,
    slide: -1,
    deltaSlide: 0.1,
    pitchJump: 100,
    pitchJumpTime: 0.05,
    repeatTime: 0.02,
    noise: 0.1,
    modulation: 0.1,
    bitCrush: 0.1,
    delay: 0.1,
    sustainVolume: 0.5,
    decay: 0.02,
    tremolo: 0.1,
    filter: -500,
  },
  { engine: 'zzfx', randomness: 0, frequency: 110, release: 0.3, shape: 2, root: 120, zzfxm: true },
  { engine: 'kit', notes: { 111: { instrument: [], note: 123, volume: 0.5 } } },
  {
    engine: 'opl2',
    operators: [],
    transpose: 12,
    fixedNote: 135,
    second: { transpose: -12, detune: 5 },
  },
];

export const SECOND_TRACK_EXTRAS = [{ name: 'Bass', program: 33, volume: 0.8, pan: 0.25 }, 0];

export const SECOND_SONG_EXTRAS = [
  { version: 2, stepRows: [16], swing: 0.25, tempo: [[64, 5512.5]], sounds: { jump: [] } },
  { version: 2, patternRows: 64, beatRows: 8, tuning: 440, volume: 0.5, seconds: 60.5 },
  { version: 2, tuning: 440 },
];
