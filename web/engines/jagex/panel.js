// A Jagex effect: up to ten tones, of which one is shown.

import { MAX_PAIRS, MAX_TONES } from '../../../js/engines/jagex/effect.js';
import { setIn } from '../../model/values.js';
import { h, setAttribute } from '../../widgets/dom.js';
import { group, iconButton } from '../../widgets/form.js';
import { envelopeEditor } from './envelope.js';

/**
 * @import { Harmonic, Pair, Tone } from '../../../js/engines/jagex/effect.js'
 * @import { Choice, Form, Range } from '../../widgets/form.js'
 */

/** @type {Choice[]} */
const WAVES = [
  ['sine', 'Sine', 'sine'],
  ['square', 'Square', 'square'],
  ['saw', 'Saw', 'saw'],
  ['noise', 'Noise', 'noise'],
];

// A file can hold ten, but the game plays the first five.
const HEARD_HARMONICS = 5;

const MS = { max: 5000, curve: 3, unit: { name: 'ms' } };
const PERCENT = { max: 100, unit: { name: '%' } };
const PITCH = { max: 10000, curve: 3, unit: { name: 'Hz' } };
const RATE = { max: 1000, curve: 3, unit: { name: 'Hz' } };
const OFFSET = {
  min: -360,
  max: 360,
  unit: {
    name: 'st',
    show: (/** @type {number} */ n) => n / 10,
    parse: (/** @type {number} */ n) => n * 10,
  },
};

/** @type {Range} */
const FILTER_FREQUENCY = {
  max: 65535,
  unit: {
    name: 'Hz',
    show: (value) => Math.round(32.703197 * 2 ** (value / 8192)),
    parse: (hertz) => 8192 * Math.log2(hertz / 32.703197),
  },
};

/** @type {(fullScale: number) => Range} */
const decibels = (fullScale) => ({
  max: 65535,
  curve: 2,
  unit: {
    name: 'dB',
    show: (value) => Number(((value * fullScale) / 65536).toFixed(1)),
    parse: (dB) => (dB * 65536) / fullScale,
  },
});

/** @type {(level: number) => number[][]} */
const flat = (level) => [
  [0, level],
  [65535, level],
];

const NEW_TONE = {
  duration: 400,
  pitch: { wave: 'sine', from: 258, to: 774, points: flat(32768) },
  volume: {
    points: [
      [0, 0],
      [1000, 30000],
      [65535, 0],
    ],
  },
};
const NEW_WOBBLE = {
  rate: { wave: 'sine', from: 0, to: 12, points: flat(32768) },
  depth: { points: flat(4000) },
};
const NEW_GATE = {
  closed: { wave: 'square', from: 0, to: 2000, points: flat(32768) },
  open: { points: flat(32768) },
};
const NEW_PAIR = { frequency: 40000, magnitude: 8000 };

/** @type {(envelope: Form, range: Range) => HTMLElement[]} */
const extent = (envelope, range) => [
  envelope.at('from').slider('Bottom', range),
  envelope.at('to').slider('Top', range),
];

/**
 * A part of a tone that can be off.
 * @type {(part: Form, title: string, fresh: object, build: (part: Form) => HTMLElement[]) => HTMLElement}
 */
function optional(part, title, fresh, build) {
  const toggle = part.toggle('On', (isOn) => part.set(isOn ? fresh : undefined));
  return group(
    title,
    toggle,
    part.dynamic(
      () => !part.value,
      (form) => (form.value ? build(form) : []),
    ),
  );
}

/** @type {(envelope: Form, label: string) => HTMLElement[]} */
const captioned = (envelope, label) => [
  h('small', {}, label),
  envelopeEditor(envelope.at('points'), label),
];

/** Vibrato or tremolo. @param {Form} part */
const wobble = (part) => [
  part.at('rate', 'wave').choice('Wave', WAVES),
  ...captioned(part.at('rate'), 'Rate'),
  ...extent(part.at('rate'), RATE),
  ...captioned(part.at('depth'), 'Depth'),
];

/** @param {Form} part */
const gate = (part) => [
  ...captioned(part.at('closed'), 'Time closed'),
  ...captioned(part.at('open'), 'Time open'),
  ...extent(part.at('closed'), { max: 100000, curve: 3 }),
];

/** @type {(title: string, remove: () => unknown, ...controls: HTMLElement[]) => HTMLElement} */
const item = (title, remove, ...controls) =>
  group(title, iconButton(`Remove ${title.toLowerCase()}`, 'close', remove), ...controls);

/** @param {Form} list */
function harmonics(list) {
  /** @param {Form} form */
  const build = (form) => {
    const add = () => form.set([...form.value, { volume: 50, offset: 120 }]);
    const items = /** @type {Harmonic[]} */ (form.value).map((_, i) =>
      item(
        `Harmonic ${i + 1}`,
        () => form.set(form.value.toSpliced(i, 1)),
        form.at(i, 'volume').slider('Volume', { ...PERCENT, min: 1 }),
        form.at(i, 'offset').slider('Offset', OFFSET),
        form.at(i, 'delay').slider('Delay', MS),
      ),
    );
    return [
      group(
        'Harmonics',
        iconButton('Add harmonic', 'plus', add, items.length >= HEARD_HARMONICS),
        items,
      ),
    ];
  };
  return list.dynamic(() => list.value.length, build);
}

/** @type {(form: Form, name: string, endName: string, label: string, range: Range) => HTMLElement[]} */
const sweep = (form, name, endName, label, range) => [
  form.at(name).slider(label, range),
  form.at(endName).slider(`End ${label.toLowerCase()}`, {
    ...range,
    read: () => form.value[endName] ?? form.value[name],
    hint: 'At the top of the sweep',
  }),
];

/** @type {(effect: Form, slot: number) => HTMLElement} */
function filter(effect, slot) {
  /** @type {(side: 'poles' | 'zeros', change: (pairs: Pair[]) => Pair[]) => unknown} */
  function changePairs(side, change) {
    const next = { poles: [], zeros: [], ...effect.value.tones[slot].filter };
    next[side] = change(next[side]);
    const isEmpty = !next.poles.length && !next.zeros.length;
    // The layout of the oldest files has no room for a filter.
    return effect.set(
      setIn(
        { ...effect.value, layout: undefined },
        ['tones', slot, 'filter'],
        isEmpty ? undefined : next,
      ),
    );
  }
  const sides = /** @type {const} */ ([
    ['poles', 'Pole'],
    ['zeros', 'Zero'],
  ]);
  /** @param {Form} form */
  const build = (form) => {
    const adders = sides.map(([side, name]) => {
      const onclick = () => changePairs(side, (pairs) => [...pairs, NEW_PAIR]);
      return h(
        'button',
        { class: 'small', onclick, disabled: form.value?.[side].length === MAX_PAIRS },
        `Add ${name.toLowerCase()}`,
      );
    });
    const pairs = sides.flatMap(([side, name]) =>
      /** @type {Pair[]} */ (form.value?.[side] ?? []).map((_, i) =>
        item(
          `${name} ${i + 1}`,
          () => changePairs(side, (all) => all.toSpliced(i, 1)),
          ...sweep(form.at(side, i), 'frequency', 'endFrequency', 'Pitch', FILTER_FREQUENCY),
          ...sweep(form.at(side, i), 'magnitude', 'endMagnitude', 'Peak', decibels(100)),
        ),
      ),
    );
    const curve = form.dynamic(
      () => !form.value?.points,
      (same) => (same.value?.points ? captioned(same, 'Sweep') : []),
    );
    return [
      group(
        'Filter',
        adders,
        form.value && sweep(form, 'gain', 'endGain', 'Cut', decibels(200)),
        pairs,
        curve,
      ),
    ];
  };
  const form = effect.at('tones', slot, 'filter');
  return form.dynamic(() => sides.map(([side]) => form.value?.[side].length).join(), build);
}

/** @type {(effect: Form, slot: number) => HTMLElement[]} */
function toneControls(effect, slot) {
  const tone = effect.at('tones', slot);
  return [
    group(
      'Pitch',
      tone.at('pitch', 'wave').choice('Wave', WAVES),
      envelopeEditor(tone.at('pitch', 'points'), 'Pitch'),
      extent(tone.at('pitch'), PITCH),
    ),
    group(
      'Volume',
      undefined,
      envelopeEditor(tone.at('volume', 'points'), 'Volume'),
      tone.at('start').slider('Start', MS),
      tone.at('duration').slider('Length', { ...MS, min: 10 }),
    ),
    harmonics(tone.at('harmonics')),
    filter(effect, slot),
    optional(tone.at('vibrato'), 'Vibrato', NEW_WOBBLE, wobble),
    optional(tone.at('tremolo'), 'Tremolo', NEW_WOBBLE, wobble),
    optional(tone.at('gate'), 'Gate', NEW_GATE, gate),
    group(
      'Echo',
      undefined,
      tone.at('echo', 'delay').slider('Delay', MS),
      tone.at('echo', 'volume').slider('Volume', PERCENT),
    ),
  ];
}

/** @param {Form} effect */
export function jagexControls(effect) {
  let chosen = 0;
  /** @type {() => (Tone | null)[]} */
  const tones = () => effect.value.tones;
  const slots = () => tones().flatMap((tone, slot) => (tone ? [slot] : []));
  const current = () => (tones()[chosen] ? chosen : slots().at(-1));
  const add = () => {
    const copied = tones()[current() ?? 0] ?? NEW_TONE;
    chosen = [...tones(), null].indexOf(null);
    effect.at('tones', chosen).set(copied);
  };
  /** @param {Form} form */
  const tabs = (form) => [
    slots().map((slot) => {
      const onclick = () => {
        chosen = slot;
        form.app.redraw();
      };
      const tab = h(
        'button',
        { class: 'small', 'aria-label': `Tone ${slot + 1}`, onclick },
        String(slot + 1),
      );
      form.onUpdate(() => setAttribute(tab, 'aria-pressed', String(slot === current())));
      return tab;
    }),
    iconButton('Add a copy of this tone', 'plus', add, slots().length === MAX_TONES),
    iconButton(
      'Remove this tone',
      'minus',
      () => effect.at('tones', current() ?? 0).set(null),
      slots().length < 2,
    ),
  ];
  return [
    h(
      'div',
      { class: 'title wide' },
      h('h3', {}, 'Tones'),
      effect.dynamic(() => slots().join(), tabs),
    ),
    effect.dynamic(current, (form) => {
      const slot = current();
      return slot === undefined ? [] : toneControls(form, slot);
    }),
    group(
      'Loop in a .synth file',
      undefined,
      effect.at('loop', 'begin').slider('Begin', MS),
      effect.at('loop', 'end').slider('End', MS),
    ),
  ];
}
