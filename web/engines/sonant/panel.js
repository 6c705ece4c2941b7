// A Sonant instrument's 29 values.

import { ADDED_LFO, SONANT_FIELDS } from '../../../js/engines/sonant/instrument.js';
import { SONG_RATE } from '../../../js/song/score.js';
import { h } from '../../widgets/dom.js';
import { group } from '../../widgets/form.js';
import { BYTE, RATE, WAVES } from '../ranges.js';

/** @import { Choice, Form, Range } from '../../widgets/form.js' */

/** @type {Choice[]} */
const FILTERS = [
  [0, 'Off'],
  [2, 'Low'],
  [1, 'High'],
  [3, 'Band'],
  [4, 'Notch'],
];

/** The songs of older players load at twice their level. */
const LEVEL = { max: 510 };
const FRAMES_A_MS = SONG_RATE / 1000;

/** @type {Range} */
const TIME = {
  max: 200000,
  curve: 3,
  unit: {
    name: 'ms',
    show: (frames) => Number((frames / FRAMES_A_MS).toFixed(frames < 100 * FRAMES_A_MS ? 1 : 0)),
    parse: (ms) => ms * FRAMES_A_MS,
  },
};

/** Older songs have it, so it shows only while the LFO is on the pitch. @param {Form} form */
function addedLfo(form) {
  const input = h('input', {
    type: 'checkbox',
    onchange: () => form.set(input.checked ? ADDED_LFO : 1),
  });
  const label = h('label', { class: 'toggle' }, input, 'Adds to it, as older players do');
  form.onUpdate(() => {
    input.checked = form.value === ADDED_LFO;
    label.hidden = !form.value;
  });
  return label;
}

/** @param {Form} form */
export function sonantControls(form) {
  /** @param {string} name */
  const field = (name) => form.at(SONANT_FIELDS.indexOf(name));
  /** @param {number} n */
  const oscillator = (n) =>
    group(
      `Oscillator ${n}`,
      field(`osc${n}_waveform`).choice('Wave', WAVES),
      field(`osc${n}_vol`).slider('Volume', BYTE),
      field(`osc${n}_oct`).slider('Octave', { max: 16, hint: 'At 8 a note sounds as written' }),
      field(`osc${n}_det`).slider('Semitone', { max: 11 }),
      field(`osc${n}_detune`).slider('Detune', BYTE),
      field(`osc${n}_xenv`).toggle('Pitch follows the envelope'),
    );
  return [
    oscillator(1),
    oscillator(2),
    group(
      'Envelope',
      undefined,
      field('env_attack').slider('Attack', TIME),
      field('env_sustain').slider('Sustain', TIME),
      field('env_release').slider('Release', TIME),
      field('env_master').slider('Level', LEVEL),
    ),
    group(
      'Filter',
      field('fx_filter').choice('Type', FILTERS),
      field('fx_freq').slider('Cutoff', { max: 11025, curve: 3, unit: { name: 'Hz' } }),
      field('fx_resonance').slider('Resonance', { ...BYTE, hint: 'Lower values ring more' }),
      h('div', { class: 'title' }, h('h3', {}, 'Noise')),
      field('noise_fader').slider('Noise', BYTE),
    ),
    group(
      'LFO',
      field('lfo_waveform').choice('Wave', WAVES),
      field('lfo_amt').slider('Amount', BYTE),
      field('lfo_freq').slider('Rate', RATE),
      field('lfo_osc1_freq').toggle('Moves the pitch of oscillator 1'),
      addedLfo(field('lfo_osc1_freq')),
      field('lfo_fx_freq').toggle('Moves the cutoff'),
    ),
    group(
      'Echo and auto-pan',
      undefined,
      field('fx_delay_amt').slider('Echo', { max: 248 }),
      field('fx_delay_time').slider('Echo time', { max: 16, hint: 'In half rows' }),
      field('fx_pan_amt').slider('Pan depth', BYTE),
      field('fx_pan_freq').slider('Pan rate', RATE),
    ),
  ];
}
