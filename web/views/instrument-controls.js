// The controls of any instrument: a track's, an effect's, or that of one note of a kit.

import { engineName } from '../../js/song/instruments.js';
import { ENGINE_NAMES, viewOf } from '../engines/index.js';
import { nameOf, PRESETS, STARTING_PRESETS } from '../engines/presets.js';
import { keepFocus } from '../widgets/buttons.js';
import { h, setAttribute, setText } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';

/**
 * @import { Preset } from '../engines/presets.js'
 * @import { Form } from '../widgets/form.js'
 */

/**
 * The choice of an engine and of a preset.
 * @param {Form} form of the instrument
 * @param {(preset: Preset) => unknown} choose
 * @param {boolean} [hasKits]
 */
export function pickers(form, choose, hasKits = false) {
  const { app } = form;
  const engine = h(
    'select',
    {
      'aria-label': 'Engine',
      class: 'engine',
      onchange: () => app.attempt(() => choose(STARTING_PRESETS[engine.value])),
    },
    Object.keys(STARTING_PRESETS)
      .reverse()
      .map((value) =>
        h('option', { value, hidden: value === 'kit' && !hasKits }, ENGINE_NAMES[value]),
      ),
  );
  const caption = h('span');
  const preset = h(
    'button',
    {
      class: 'preset',
      title: 'Choose a preset',
      onmousedown: keepFocus,
      onclick: () => app.showPresets(choose, hasKits),
    },
    caption,
    icon('down'),
  );
  form.onUpdate(() => {
    const name = nameOf(form.value);
    engine.value = engineName(form.value);
    setText(caption, PRESETS.has(name) ? name : 'Presets');
    setAttribute(preset, 'aria-label', PRESETS.has(name) && `Presets: ${name}`);
  });
  return [engine, preset];
}

/**
 * The panel of its engine.
 * @param {Form} form of the instrument
 * @param {(form: Form) => HTMLElement[]} [kitPanel]
 */
export const engineControls = (form, kitPanel) =>
  form.dynamic(
    () => engineName(form.value),
    (inner) => (viewOf(engineName(form.value))?.panel ?? kitPanel)?.(inner) ?? [],
  );
