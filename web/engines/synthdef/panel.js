// The controls of a SynthDef, as an instrument or as a track's effect.

import { synthdefControls } from '../../../js/engines/synthdef/instrument.js';
import { h } from '../../widgets/dom.js';
import { group } from '../../widgets/form.js';
import { EFFECTS } from './presets.js';

/**
 * @import { Choice, Form, Range } from '../../widgets/form.js'
 * @typedef {Awaited<ReturnType<typeof synthdefControls>>} Contents
 */

const MOST_SLIDERS = 256;

/** A def has no ranges, so they are guessed. Any value can still be typed.
 * @type {(name: string, fallback: number) => Range} */
function rangeOf(name, fallback) {
  const size = Math.abs(fallback);
  if (/pan/i.test(name) && size <= 1) return { min: -1, max: 1, step: 0.01 };
  if (/amp|mix|room|damp|wet|level|^Mouse/i.test(name) && size <= 1) return { max: 1, step: 0.01 };
  const max = 5 * size || 1;
  const step = 10 ** (Math.floor(Math.log10(max)) - 3);
  return fallback < 0 ? { min: -max, max, step } : { max, step, curve: 2 };
}

/** The controls that notes set, which get no slider. @type {(instrument: any, names: string[]) => unknown[]} */
function setByNotes({ pitch, set = {} }, names) {
  const usual = ['freq', 'note', ...('hz' in set ? [] : ['hz'])];
  return [pitch ?? usual.find((name) => names.includes(name)), 'gate'];
}

/** @type {(form: Form, choices: Choice[]) => HTMLElement[]} */
function noteControls(form, choices) {
  const choosePitch = (/** @type {unknown} */ pitch) =>
    form.set({ ...form.value, pitch, pitchUnit: undefined });
  /** @type {Choice[]} */
  const units = [
    [undefined, 'By its name'],
    ['hz', 'Hertz'],
    ['midi', 'MIDI note'],
    ['ratio', 'Ratio to C-5'],
  ];
  return [
    form.at('pitch').select('Pitch to', [[undefined, 'Automatic'], ...choices], choosePitch),
    ...(form.value.pitch ? [form.at('pitchUnit').select('Pitch as', units)] : []),
    form.at('volume').select('Volume to', [[undefined, 'Output'], ...choices]),
  ];
}

/** @type {(form: Form, contents: Contents, playsNotes: boolean) => HTMLElement[]} */
function controlsOf(form, { controls, defs, variants }, playsNotes) {
  const names = Object.keys(controls);
  const hidden = playsNotes ? setByNotes(form.value, names) : [];
  /** @type {(names: string[]) => Choice[]} */
  const named = (names) => names.map((name) => [name, name]);
  const sliders = Object.entries(controls)
    .filter(([name]) => !hidden.includes(name))
    .flatMap(([name, fallback]) =>
      [fallback].flat().map((_, index) => ({ name, index, defaults: [fallback].flat() })),
    )
    .slice(0, MOST_SLIDERS)
    .map(({ name, index, defaults }) => {
      const control = form.at('set', name);
      const values = () =>
        defaults.map((fallback, i) => [form.value.set?.[name]].flat()[i] ?? fallback);
      const label = defaults.length > 1 ? `${name} ${index + 1}` : name;
      return control.slider(label, {
        ...rangeOf(name, defaults[index]),
        hint: label,
        read: () => values()[index],
        write: (value) => values().with(index, value),
      });
    });
  // Another def has other controls and variants.
  const chooseDef = (/** @type {unknown} */ def) =>
    form.set({ engine: 'synthdef', data: form.value.data, def });
  return [
    ...(defs.length > 1 ? [form.at('def').select('Def', named(defs), chooseDef)] : []),
    ...(variants.length
      ? [form.at('variant').select('Variant', [[undefined, 'None'], ...named(variants)])]
      : []),
    ...sliders,
    ...(playsNotes ? noteControls(form, named(names.slice(0, MOST_SLIDERS))) : []),
  ];
}

/** They appear once the core has read the file. @type {(form: Form, playsNotes: boolean) => HTMLElement} */
function loadedControls(form, playsNotes) {
  const keyOf = () =>
    form.value && [form.value.def, form.value.variant, form.value.pitch, form.value.data].join();
  return form.dynamic(keyOf, (loading) => {
    /** @type {Contents | undefined} */
    let contents;
    if (form.value) {
      form.app.attempt(async () => {
        contents = await synthdefControls(form.value);
      });
    }
    return [
      loading.dynamic(
        () => contents,
        (loaded) => (contents ? controlsOf(loaded, contents, playsNotes) : []),
      ),
    ];
  });
}

/** @param {Form} form */
export function synthdefPanel(form) {
  const reset = h(
    'button',
    { class: 'small', onclick: () => form.at('set').set(undefined) },
    'Reset',
  );
  const load = h(
    'button',
    { class: 'small', onclick: () => form.app.showImport('instrument') },
    'Load a def',
  );
  const controls = group('Controls', [reset, form.isOfTrack && load], loadedControls(form, true));
  controls.classList.add('wide');
  return [controls];
}

/** @param {Form} form of the track's effect */
export function effectPanel(form) {
  const choose = () =>
    select.value === 'file' ? form.app.showImport('effect') : form.set(EFFECTS[select.value]);
  const select = h(
    'select',
    { 'aria-label': 'Track effect', onchange: () => form.app.attempt(choose) },
    ['None', ...Object.keys(EFFECTS)].map((name) => h('option', {}, name)),
    h('option', { hidden: true }, 'Custom'),
    h('option', { value: 'file' }, 'Load a def…'),
  );
  form.onUpdate(() => {
    const known = Object.keys(EFFECTS).find((name) => EFFECTS[name].data === form.value?.data);
    select.value = form.value ? (known ?? 'Custom') : 'None';
  });
  return group('Effect', select, loadedControls(form, false));
}
