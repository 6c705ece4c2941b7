// The song's named sound effects: made with a click, varied, and edited in their engine's panel.

import { ENGINE_NAMES, ENGINE_VIEWS } from '../engines/index.js';
import { HOLD_SECONDS, preview } from '../engines/preview.js';
import { generate, mutate, SOUND_SORTS } from '../engines/sounds.js';
import { isSame } from '../model/values.js';
import { keepFocus, menuButton } from '../widgets/buttons.js';
import { h, setAttribute, setValue } from '../widgets/dom.js';
import { chips, Form, group, iconButton } from '../widgets/form.js';
import { engineControls, pickers } from './instrument-controls.js';
import { KitPanel, NOTE_CHOICES } from './kit.js';
import { waveform } from './waveform.js';

/**
 * @import { Sound } from '../../js/song/score.js'
 * @import { App } from '../app.js'
 * @import { SoundSort } from '../engines/sounds.js'
 * @typedef {(sort: SoundSort) => Promise<Sound>} Make
 */

const SORTS = /** @type {SoundSort[]} */ (Object.keys(SOUND_SORTS));
const EMPTY_HINT =
  'Choose a sort of sound to make one, or paste a zzfx() call. Effects travel in the song’s link, and are packed with it.';

const newSeed = () => Math.floor(Math.random() * 2 ** 32);

/** @param {App} app */
const play = ({ playback, soundBench }) =>
  preview(playback.playSound(soundBench.fields, { hold: HOLD_SECONDS }));

/** The effect is heard after it. @type {(app: App, text: string, title: string, run: () => Promise<unknown>) => HTMLElement} */
const actionButton = (app, text, title, run) =>
  h(
    'button',
    {
      title,
      onmousedown: keepFocus,
      onclick: () => app.attempt(() => run().then(() => play(app))),
    },
    text,
  );

/** It is taken when the field is left. If it is refused, the old one comes back. @param {Form} form */
function nameField(form) {
  const bench = form.app.soundBench;
  const input = h('input', {
    type: 'text',
    'aria-label': 'Effect name',
    spellcheck: 'false',
    async onchange() {
      await form.app.attempt(() => bench.rename(input.value.trim()));
      setValue(input, bench.name);
    },
  });
  let drawn = '';
  form.onUpdate(() => {
    if (drawn !== bench.name) setValue(input, bench.name);
    drawn = bench.name;
  });
  return input;
}

/** @type {(form: Form, make: Make) => HTMLElement[]} */
function benchControls(form, make) {
  const { app } = form;
  const bench = app.soundBench;
  /** @param {Sound} sound */
  const attempt = (sound) => {
    bench.attempt(sound);
    return play(app);
  };
  const sortOf = () => SORTS.find((sort) => bench.origin.startsWith(sort));
  const vary = actionButton(app, 'Mutate', 'Vary it a little', async () =>
    bench.attempt(await mutate(bench.sound, newSeed())),
  );
  const another = actionButton(
    app,
    'Another',
    'A new one of the same sort, in its place',
    async () => bench.attempt(await make(sortOf() ?? SORTS[0])),
  );
  vary.classList.add('primary');
  form.onUpdate(() => setAttribute(another, 'hidden', !sortOf()));
  const tries = chips(form, () =>
    bench.tries.map((sound, i) => ({
      text: String(i + 1),
      label: `Try ${i + 1}`,
      isOn: isSame(sound, bench.sound),
      run: () => attempt(sound),
    })),
  );
  const instrument = form.at('instrument');
  const source = group(
    'Sound',
    pickers(instrument, (preset) => attempt(preset.instrument)),
    form.at('note').select('Note', NOTE_CHOICES),
  );
  source.classList.add('wide', 'spread');
  const remove = iconButton('Delete effect', 'close', () => app.attempt(() => bench.remove()));
  // A slider fires `change` when it is let go.
  const onchange = (/** @type {Event & { target: Element }} */ { target }) =>
    target.matches('.engine') || app.attempt(() => play(app));
  return [
    h('div', { class: 'line' }, nameField(form), vary, another, remove),
    h(
      'div',
      { class: 'line', role: 'group', 'aria-label': 'Tries' },
      h('small', {}, 'Tries'),
      tries,
    ),
    waveform(
      form,
      () => ({ source: bench.fields, options: {} }),
      () => play(app),
    ),
    h(
      'div',
      { class: 'groups', onchange },
      source,
      engineControls(instrument, new KitPanel().controls),
    ),
  ];
}

/** @param {App} app */
export function soundsPane(app) {
  const bench = app.soundBench;
  const form = new Form(app, {
    read: () => bench.fields,
    write: (...change) => bench.edit(...change),
  });
  const engine = h(
    'select',
    {},
    ENGINE_VIEWS.map(
      ({ name, generators }) => generators && h('option', { value: name }, ENGINE_NAMES[name]),
    ),
  );
  /** @type {Make} */
  const make = (sort) => generate(sort, engine.value, newSeed());
  const makers = SORTS.map((sort) =>
    actionButton(app, SOUND_SORTS[sort], `Add a new ${SOUND_SORTS[sort].toLowerCase()}`, async () =>
      bench.add(sort, await make(sort)),
    ),
  );
  const list = chips(form, () =>
    bench.names.map((name) => ({
      text: name,
      isOn: name === bench.name,
      run() {
        bench.choose(name);
        return play(app);
      },
    })),
  );
  const menu = menuButton(app, 'Effects menu', [['duplicateSound', 'exportSound', 'removeSound']]);
  app.onRedraw(() => form.update());
  return h(
    'section',
    { class: 'pane sounds hue1', 'aria-label': 'Sound effects' },
    h(
      'div',
      { class: 'tools' },
      h('h2', {}, 'Sound effects'),
      h('label', { class: 'field' }, 'Make with', engine),
      menu.element,
    ),
    h('div', { class: 'makers', role: 'group', 'aria-label': 'New effect' }, makers),
    h('div', { class: 'line', role: 'group', 'aria-label': 'Effects of the song' }, list),
    form.dynamic(
      () => !bench.name,
      (inner) =>
        bench.name ? benchControls(inner, make) : [h('p', { class: 'line' }, EMPTY_HINT)],
    ),
  );
}
