// An OPL2 voice or drum: the channel and its two operators.

import { CHANNEL_PARAMETERS, OPERATOR_PARAMETERS } from '../../../js/engines/opl2/voice.js';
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

/** @param {Form} form */
export const opl2Controls = (form) => [
  group('Channel', undefined, form.at('drum').select('Voice', VOICES)),
  group(
    'Network',
    form.at('Network').choice('Network', [
      [1, '1 modulates 2'],
      [0, 'Added'],
    ]),
    slider(form, 'Feedback', 'Feedback'),
  ),
  operator(form.at('operators', 0), 'Operator 1'),
  operator(form.at('operators', 1), 'Operator 2'),
];
