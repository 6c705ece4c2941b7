// The current track: its instrument, its level and its effect.

import { isKit } from '../../js/song/kit.js';
import { DEFAULT_NOTE } from '../../js/song/score.js';
import { ENGINE_VIEWS } from '../engines/index.js';
import { nameOf, PRESETS } from '../engines/presets.js';
import { HOLD_SECONDS, preview, previewPreset } from '../engines/preview.js';
import { setInstrument } from '../model/arrange.js';
import { menuButton } from '../widgets/buttons.js';
import { h, hueOf, setAttribute, setText } from '../widgets/dom.js';
import { Form, group, nameField } from '../widgets/form.js';
import { engineControls, pickers } from './instrument-controls.js';
import { KitPanel } from './kit.js';
import { waveform } from './waveform.js';

/** @import { App } from '../app.js' */

/** @param {App} app */
export function instrumentPanel(app) {
  const { editor, playback } = app;
  const track = new Form(app);
  const instrument = track.at('instrument');
  const kit = new KitPanel();
  const kitNote = () => (isKit(instrument.value) ? kit.keyIn(instrument.value) : undefined);

  /** @param {import('../engines/presets.js').Preset} preset */
  function choose(preset) {
    const { name, program } = preset;
    setInstrument(editor, preset.instrument, { name: PRESETS.has(name) ? name : '', program });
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
      h(
        'div',
        { class: 'control' },
        h('span', {}, 'Name'),
        nameField(track.at('name'), 'Name', () => nameOf(instrument.value)),
      ),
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
    track.update();
  });
  return panel;
}
