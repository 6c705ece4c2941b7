// The current track: its instrument, its level and its effect.

import { MAX_TITLE_LENGTH } from '../../js/song/extras.js';
import { isKit } from '../../js/song/kit.js';
import { DEFAULT_NOTE } from '../../js/song/score.js';
import { ENGINE_VIEWS } from '../engines/index.js';
import { nameOf, PRESETS } from '../engines/presets.js';
import { HOLD_SECONDS, preview, previewPreset } from '../engines/preview.js';
import { setInstrument } from '../model/arrange.js';
import { menuButton } from '../widgets/buttons.js';
import { h, hueOf, setAttribute, setText, setValue } from '../widgets/dom.js';
import { Form, group } from '../widgets/form.js';
import { engineControls, pickers } from './instrument-controls.js';
import { KitPanel } from './kit.js';
import { waveform } from './waveform.js';

/** @import { App } from '../app.js' */

const DRUM_OCTAVE = 2;

/** @param {App} app */
export function instrumentPanel(app) {
  const { editor, playback } = app;
  const track = new Form(app);
  const instrument = track.at('instrument');
  const kit = new KitPanel();
  const kitNote = () => (isKit(instrument.value) ? kit.keyIn(instrument.value) : undefined);

  /** @param {import('../engines/presets.js').Preset} preset */
  function choose(preset) {
    const labels = { name: PRESETS.has(preset.name) ? preset.name : '', program: preset.program };
    setInstrument(editor, preset.instrument, labels);
    if (preset.family === 'Kits') {
      app.noteInput.octave = DRUM_OCTAVE;
      app.say(`The keyboard is now at octave ${DRUM_OCTAVE}, and starts with the kick.`);
    }
    return playback.passage || previewPreset(app, preset);
  }

  const picture = waveform(
    track,
    () => ({
      source: {
        instrument: instrument.value,
        note: kitNote() ?? DEFAULT_NOTE,
        rowLen: Math.round(editor.song.rowLen),
      },
      options: { effect: editor.track.effect },
    }),
    () => {
      const note = kitNote();
      return note
        ? preview(playback.playNote(note, { hold: HOLD_SECONDS }))
        : app.noteInput.audition();
    },
  );
  const name = h('input', {
    type: 'text',
    maxlength: MAX_TITLE_LENGTH,
    oninput: () => track.at('name').set(name.value, true),
    onblur: track.endGesture,
  });
  const title = h('h2');
  const menu = menuButton(app, 'Instrument menu', [
    ['copyInstrument', 'pasteInstrument'],
    ['importInstrument', 'exportInstrument'],
  ]);
  const controls = h(
    'div',
    { class: 'groups' },
    engineControls(instrument, kit.controls),
    group(
      'Mixer',
      undefined,
      h('label', { class: 'control' }, h('span', {}, 'Name'), name),
      track.at('volume').slider('Volume', { max: 2, step: 0.01 }),
      track.at('pan').slider('Pan', { min: -1, max: 1, step: 0.01 }),
    ),
    ENGINE_VIEWS.map(({ effectPanel }) => effectPanel?.(track.at('effect'))),
  );
  const panel = h(
    'section',
    { 'aria-label': 'Instrument' },
    h('div', { class: 'tools' }, title, pickers(instrument, choose, true), menu.element),
    picture,
    controls,
  );
  app.onRedraw(() => {
    const index = editor.place.track;
    setText(title, `Track ${index + 1}`);
    setAttribute(panel, 'class', `pane instrument ${hueOf(index)}`);
    setValue(name, editor.track.name);
    setAttribute(name, 'placeholder', nameOf(instrument.value));
    track.update();
  });
  return panel;
}
