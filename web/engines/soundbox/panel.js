// A SoundBox instrument's 29 values.

import { SONG_RATE } from '../../../js/song/score.js';
import { clamp } from '../../model/values.js';
import { group } from '../../widgets/form.js';
import { BYTE, RATE, WAVES } from '../ranges.js';

/** @import { Form, Range } from '../../widgets/form.js' */

const AS_WRITTEN = 128;
const HERTZ_A_STEP = 43.2;

/** It lasts 4 × its square in frames. @type {Range} */
const TIME = {
  ...BYTE,
  unit: {
    name: 'ms',
    show: (value) => Number(((4000 * value ** 2) / SONG_RATE).toFixed(value < 32 ? 1 : 0)),
    parse: (ms) => Math.sqrt((ms * SONG_RATE) / 4000),
  },
};

/** @type {Range} */
const SEMITONE = {
  min: AS_WRITTEN - 36,
  max: AS_WRITTEN + 36,
  unit: { name: '', show: (value) => value - AS_WRITTEN, parse: (shown) => shown + AS_WRITTEN },
};

/** @type {Range} */
const CUTOFF = {
  ...BYTE,
  unit: {
    name: 'Hz',
    show: (value) => Math.round(value * HERTZ_A_STEP),
    parse: (hertz) => hertz / HERTZ_A_STEP,
  },
};

/** @param {Form} form */
export function soundboxControls(form) {
  /** @type {(name: string, label: string, range?: Range) => HTMLElement} */
  const slider = (name, label, range = BYTE) => form.at(name).slider(label, range);
  /** @param {number} n */
  const oscillator = (n) =>
    group(
      `Oscillator ${n}`,
      form.at(`osc${n}Waveform`).choice('Wave', WAVES),
      slider(`osc${n}Volume`, 'Volume'),
      slider(`osc${n}Semitone`, 'Semitone', SEMITONE),
      slider(`osc${n}Sweep`, 'Sweep', { ...BYTE, hint: 'How far the pitch follows the envelope' }),
      n > 1 ? slider('osc2Detune', 'Detune') : slider('noise', 'Noise'),
    );
  // The chord's two hex digits.
  const notes = form.at('chord').viewed(
    (chord) => [chord >> 4, chord & 15],
    ([second, third]) => 16 * clamp(second, 0, 15) + clamp(third, 0, 15),
  );
  const filter = form.at('filter').viewed((type) => (type === 1 || type === 3 ? type : 2));
  return [
    oscillator(1),
    oscillator(2),
    group(
      'Envelope',
      undefined,
      slider('attack', 'Attack', TIME),
      slider('sustain', 'Sustain', TIME),
      slider('release', 'Release', TIME),
      slider('decay', 'Decay', { ...BYTE, hint: 'Makes the release fall faster at first' }),
    ),
    group(
      'Filter',
      filter.choice('Type', [
        [2, 'Low'],
        [1, 'High'],
        [3, 'Band'],
      ]),
      slider('cutoff', 'Cutoff', CUTOFF),
      slider('resonance', 'Resonance', { max: 254 }),
      slider('distortion', 'Distortion'),
      slider('drive', 'Drive', { ...BYTE, hint: 'The level. At 32 it is unchanged' }),
    ),
    group(
      'LFO',
      form.at('lfoWaveform').choice('Wave', WAVES),
      slider('lfoAmount', 'Amount'),
      slider('lfoSpeed', 'Rate', RATE),
      form.at('lfoOn').toggle('Moves the cutoff'),
    ),
    group(
      'Arpeggio',
      undefined,
      ['Second', 'Third'].map((label, i) =>
        notes.at(i).slider(label, { max: 15, hint: 'In semitones above the note' }),
      ),
      slider('chordSpeed', 'Speed', { max: 7, hint: 'At 2 each note lasts a row' }),
    ),
    group(
      'Echo and auto-pan',
      undefined,
      slider('echoAmount', 'Echo'),
      slider('echoTime', 'Echo time', { max: 16, hint: 'In half rows' }),
      slider('panAmount', 'Pan depth'),
      slider('panSpeed', 'Pan rate', RATE),
    ),
  ];
}
