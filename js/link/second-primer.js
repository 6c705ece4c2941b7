// What the model reads before a link of version 2, after the primer of version 1. Once that version
// is released, any change here would break its links.

/** SoundBox's values, as version 2 has them. No later change to that engine may reach here. */
const SOUNDBOX_NAMES = `osc1Waveform osc1Volume osc1Semitone osc1Sweep osc2Waveform osc2Volume
  osc2Semitone osc2Detune osc2Sweep noise attack sustain release decay chord chordSpeed lfoWaveform
  lfoAmount lfoSpeed lfoOn filter cutoff resonance distortion drive panAmount panSpeed echoAmount
  echoTime`;

/** @param {string} values */
function soundbox(values) {
  const numbers = values.split(' ').map(Number);
  const fields = SOUNDBOX_NAMES.split(/\s+/).map((name, i) => [name, numbers[i]]);
  return { engine: 'soundbox', ...Object.fromEntries(fields) };
}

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
  /* @__PURE__ */ soundbox(
    '0 255 116 64 0 255 116 0 64 0 4 6 40 0 0 0 0 0 0 0 2 16 0 0 32 0 0 0 0',
  ),
  /* @__PURE__ */ soundbox(
    '0 0 128 0 0 0 128 0 0 90 0 4 56 0 0 0 0 60 5 0 1 200 120 0 32 110 5 24 4',
  ),
  /* @__PURE__ */ soundbox(
    '1 192 128 0 1 192 116 8 0 0 6 20 36 0 0 0 0 70 3 1 2 24 160 0 32 80 6 30 6',
  ),
  /* @__PURE__ */ soundbox(
    '3 160 140 0 2 200 128 6 0 0 12 12 60 20 0 0 0 100 4 1 3 110 90 8 40 100 3 70 2',
  ),
  /* @__PURE__ */ soundbox(
    '0 160 128 64 0 160 128 0 64 200 4 8 48 0 0 0 0 0 0 0 2 255 0 0 32 60 4 32 8',
  ),
  /* @__PURE__ */ soundbox(
    '2 100 128 0 3 200 128 0 0 0 5 6 58 0 0 0 0 190 6 1 2 130 0 0 32 150 6 120 6',
  ),
];

export const SECOND_TRACK_EXTRAS = [{ name: 'Bass', program: 33, volume: 0.8, pan: 0.25 }, 0];

export const SECOND_SONG_EXTRAS = [
  { version: 2, stepRows: [16], swing: 0.25, tempo: [[64, 5512.5]], sounds: { jump: [] } },
  { version: 2, patternRows: 64, beatRows: 8, tuning: 440, volume: 0.5, seconds: 60.5 },
  { version: 2, tuning: 440, seconds: 128.01161 },
  { version: 2, tuning: 440 },
];
