// The current track: its instrument, its level and its effect.

import { engineName } from '../../js/song/instruments.js';
import { ENGINE_NAMES, ENGINE_VIEWS } from '../engines/index.js';
import { nameOf, PRESETS, STARTING_INSTRUMENTS } from '../engines/presets.js';
import { menuButton } from '../widgets/buttons.js';
import { h, hueOf, setAttribute, setText } from '../widgets/dom.js';
import { Form, group } from '../widgets/form.js';
import { waveform } from './waveform.js';

/** @import { App } from '../app.js' */

const PANELS = Object.fromEntries(ENGINE_VIEWS.map(({ name, panel }) => [name, panel]));

/** @param {Form} form of the instrument */
function pickers(form) {
  /** @param {unknown} instrument */
  const choose = async (instrument) => {
    const { app } = form;
    if ((await form.set(instrument)) && !app.playback.passage)
      app.attempt(() => app.noteInput.audition());
  };
  const engines = Object.keys(PANELS);
  const engine = h(
    'select',
    {
      'aria-label': 'Engine',
      class: 'engine',
      onchange: () => choose(STARTING_INSTRUMENTS[engine.value]),
    },
    engines.map((value) => h('option', { value }, ENGINE_NAMES[value])),
  );
  const preset = h(
    'select',
    { 'aria-label': 'Preset', class: 'preset', onchange: () => choose(PRESETS.get(preset.value)) },
    h('option', { value: '', disabled: true }, 'Preset…'),
    engines.map((name) => {
      const own = [...PRESETS].filter(([, instrument]) => engineName(instrument) === name);
      return h(
        'optgroup',
        { label: ENGINE_NAMES[name] },
        own.map(([text]) => h('option', {}, text)),
      );
    }),
  );
  form.onUpdate(() => {
    engine.value = engineName(form.value);
    preset.value = PRESETS.has(nameOf(form.value)) ? nameOf(form.value) : '';
  });
  return [engine, preset];
}

/** @param {App} app */
export function instrumentPanel(app) {
  const track = new Form(app);
  const instrument = track.at('instrument');
  const title = h('h2');
  const menu = menuButton(app, 'Instrument menu', [
    ['copyInstrument', 'pasteInstrument'],
    ['importInstrument', 'exportInstrument'],
  ]);
  const controls = h(
    'div',
    { class: 'groups' },
    instrument.dynamic(
      () => engineName(instrument.value),
      (form) => PANELS[engineName(form.value)]?.(form) ?? [],
    ),
    group(
      'Mixer',
      undefined,
      track.at('volume').slider('Volume', { max: 2, step: 0.01 }),
      track.at('pan').slider('Pan', { min: -1, max: 1, step: 0.01 }),
    ),
    ENGINE_VIEWS.map(({ effectPanel }) => effectPanel?.(track.at('effect'))),
  );
  const panel = h(
    'section',
    { 'aria-label': 'Instrument' },
    h('div', { class: 'tools' }, title, pickers(instrument), menu.element),
    waveform(app),
    controls,
  );
  app.onRedraw(() => {
    const index = app.editor.place.track;
    setText(title, `Track ${index + 1}`);
    setAttribute(panel, 'class', `pane instrument ${hueOf(index)}`);
    track.update();
  });
  return panel;
}
