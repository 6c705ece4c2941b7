// The 29 values of a SoundBox instrument, in SoundBox's order. See docs/soundbox.md.

/**
 * @typedef {object} Value a whole number from 0 to `most`
 * @property {string} name in an instrument and in a command
 * @property {number} most
 * @property {number} fallback what it is if it is left out
 * @property {[number, number]} [usual] the part of its range that is of musical use, for a slider
 * @property {string[]} [choices] what its first numbers stand for
 */

const WAVEFORMS = ['sine', 'square', 'saw', 'triangle'];

/** @type {(name: string, fallback?: number, more?: Partial<Value>) => Value} */
const byte = (name, fallback = 0, more = {}) => ({ name, most: 255, fallback, ...more });

/** @param {string} name */
const waveform = (name) => byte(name, 0, { most: 3, choices: WAVEFORMS });

const listValues = () => [
  waveform('osc1Waveform'),
  byte('osc1Volume', 192),
  byte('osc1Semitone', 128, { usual: [92, 164] }),
  byte('osc1Sweep'),
  waveform('osc2Waveform'),
  byte('osc2Volume'),
  byte('osc2Semitone', 128, { usual: [92, 164] }),
  byte('osc2Detune'),
  byte('osc2Sweep'),
  byte('noise'),
  byte('attack', 4),
  byte('sustain', 16),
  byte('release', 48),
  byte('decay'),
  byte('chord'),
  byte('chordSpeed', 0, { usual: [0, 7] }),
  waveform('lfoWaveform'),
  byte('lfoAmount'),
  byte('lfoSpeed', 0, { usual: [0, 16] }),
  byte('lfoOn', 0, { usual: [0, 1], choices: ['off', 'on'] }),
  byte('filter', 2, { usual: [1, 3], choices: ['low-pass', 'high-pass', 'low-pass', 'band-pass'] }),
  byte('cutoff', 255),
  byte('resonance', 0, { usual: [0, 254] }),
  byte('distortion'),
  byte('drive', 32),
  byte('panAmount'),
  byte('panSpeed', 0, { usual: [0, 16] }),
  byte('echoAmount'),
  byte('echoTime', 0, { usual: [0, 16] }),
];

export const VALUES = /* @__PURE__ */ listValues();

/** A note takes the values before this index as it starts. The rest act on the track at once. */
export const FIRST_TRACK_VALUE = 16;

/**
 * The names in a list of some length, which is also how commands number them. SoundBox added the
 * arpeggio and then the decay in the middle, and some games drop pan and echo from the end.
 * @param {number} length
 */
export function layoutOf(length) {
  const lacking = { 28: ['decay'], 26: ['decay', 'chord', 'chordSpeed'], 24: ['decay'] }[length];
  return VALUES.map(({ name }) => name).filter((name) => !lacking?.includes(name));
}

/** In older layouts a sweep was a switch, and this is what it was when on. */
export const SWEEP_WHEN_ON = 64;

/** @param {string} name */
export const isSweep = (name) => name.endsWith('Sweep');
