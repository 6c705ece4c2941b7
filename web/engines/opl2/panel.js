// An OPL2 voice or drum: the channel and its two operators.

import {
  CHANNEL_PARAMETERS,
  MAX_DETUNE,
  OPERATOR_PARAMETERS,
} from '../../../js/engines/opl2/voice.js';
import { h } from '../../widgets/dom.js';
import { group } from '../../widgets/form.js';

/** @import { Choice, Form } from '../../widgets/form.js' */

/** @type {Choice[]} */
const WAVES = [
  [0, 'Sine', 'sine'],
  [1, 'Half sine', 'half'],
  [2, 'Absolute sine', 'absolute'],
  [3, 'Pulse sine', 'pulse'],
];

/** @type {Choice[]} */
const VOICES = [
  [undefined, 'Melodic'],
  ['bass', 'Bass drum'],
  ['snare', 'Snare (operator 2)'],
  ['tom', 'Tom (operator 1)'],
  ['cymbal', 'Cymbal (operator 2)'],
  ['hihat', 'Hi-hat (operator 1)'],
];

const MULTIPLES = [0.5, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15];

/** @type {import('../../widgets/form.js').Unit} */
const MULTIPLE = {
  name: '×',
  show: (index) => MULTIPLES[index],
  parse: (multiple) =>
    Math.max(
      0,
      MULTIPLES.findLastIndex((one) => one <= multiple),
    ),
};

/** @type {(labels: string[]) => Choice[]} */
const numbered = (labels) => labels.map((label, value) => [value, label]);

/** @type {(form: Form, name: string, label: string, more?: object) => HTMLElement} */
function slider(form, name, label, more) {
  const parameter = [...CHANNEL_PARAMETERS, ...OPERATOR_PARAMETERS].find(
    (one) => one.name === name,
  );
  return form.at(name).slider(label, { max: parameter?.most ?? 0, ...more });
}

/** @type {(form: Form, label: string, choices: string[]) => HTMLElement} */
const choiceRow = (form, label, choices) =>
  h('div', { class: 'control' }, h('span', {}, label), form.choice(label, numbered(choices)));

/** @type {(form: Form, title: string) => HTMLElement} */
const operator = (form, title) =>
  group(
    title,
    form.at('wave').choice('Wave', WAVES),
    slider(form, 'amp', 'Level'),
    slider(form, 'fscale', 'Multiple', { unit: MULTIPLE }),
    slider(form, 'attack', 'Attack'),
    slider(form, 'decay', 'Decay'),
    slider(form, 'sustain', 'Sustain'),
    slider(form, 'release', 'Release'),
    form.at('suse').toggle('Holds until the note-off'),
    form.at('escale').toggle('High notes are shorter'),
    slider(form, 'rscale', 'Key scale', { hint: 'Makes high notes softer' }),
    choiceRow(form.at('amod'), 'Tremolo', ['Off', 'Light', 'Deep']),
    choiceRow(form.at('fmod'), 'Vibrato', ['Off', 'Light', 'Deep']),
  );

/** `first` is the number of its first operator. @type {(form: Form, first: number) => HTMLElement[]} */
const layerControls = (form, first) => [
  group(
    first > 1 ? 'Pitch 2' : 'Pitch',
    undefined,
    form.at('transpose').slider('Transpose', { min: -48, max: 48, hint: 'In semitones' }),
    form
      .at('detune')
      .slider('Detune', { min: -MAX_DETUNE, max: MAX_DETUNE, unit: { name: 'cents' } }),
  ),
  group(
    first > 1 ? 'Net 2' : 'Network',
    form.at('Network').choice('Network', [
      [1, `${first} modulates ${first + 1}`],
      [0, 'Added'],
    ]),
    slider(form, 'Feedback', 'Feedback'),
  ),
  operator(form.at('operators', 0), `Operator ${first}`),
  operator(form.at('operators', 1), `Operator ${first + 1}`),
];

/** It starts as a copy of the first, a little sharp, which makes a chorus. @param {Form} form */
function secondVoiceSwitch(form) {
  const second = form.at('second');
  return second.toggle('A second voice', (isOn) => {
    const { Feedback, Network, operators, transpose = 0 } = form.value;
    return second.set(isOn ? { Feedback, Network, operators, transpose, detune: 8 } : undefined);
  });
}

/** @param {Form} form */
export const opl2Controls = (form) => [
  ...layerControls(form, 1),
  group(
    'Channel',
    undefined,
    form.at('drum').select('Voice', VOICES),
    form
      .at('fixedNote')
      .slider('Fixed note', { max: 200, hint: 'Sounds for every note; 0 is none, and 147 is C-5' }),
  ),
  group('Layers', undefined, secondVoiceSwitch(form)),
  form.dynamic(
    () => Boolean(form.value.second),
    (inner) => (inner.value.second ? layerControls(inner.at('second'), 3) : []),
  ),
];
