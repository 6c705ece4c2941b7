// All that a cell holds beside its note. With a selection, a value goes to each of its notes.

import { MAX_VOLUME } from '../../js/base/limits.js';
import { noteFramesOf } from '../../js/engines/index.js';
import { MAX_OVER, MAX_SLIDE } from '../../js/song/cells.js';
import { engineName } from '../../js/song/instruments.js';
import { ENGINE_VIEWS } from '../engines/index.js';
import { cellAt, changeCells } from '../model/cells.js';
import { noteName } from '../model/notes.js';
import { getIn } from '../model/values.js';
import { h, hueOf, setAttribute, setText } from '../widgets/dom.js';
import { fieldSet, numberField } from '../widgets/fields.js';

/**
 * @import { App } from '../app.js'
 * @import { NumberSpec } from '../widgets/fields.js'
 */

/** @type {(app: App, label: string, path: string[], spec?: Partial<NumberSpec>) => HTMLElement} */
const field = (app, label, path, spec) =>
  numberField(app, label, {
    read: () => getIn(cellAt(app.editor), path),
    write: (value) =>
      changeCells(app.editor, path, () => (path[0] === 'cut' ? value || undefined : value)),
    ...spec,
  });

/** The values of the instrument that the cell sets, and a way to add one. @param {App} app */
function changes(app) {
  const { editor } = app;
  const list = h('div');
  const names = h('datalist', { id: 'settable' });
  const name = h('input', {
    type: 'text',
    list: names.id,
    placeholder: 'Name of a value',
    'aria-label': 'Name of a value to set',
    async onfocus() {
      const { instrument } = editor.track;
      const view = ENGINE_VIEWS.find((one) => one.name === engineName(instrument));
      const known = await Promise.resolve(view?.settable?.(instrument)).catch(() => []);
      names.replaceChildren(...(known ?? []).map((value) => h('option', { value })));
    },
  });
  const value = h('input', {
    type: 'number',
    step: 'any',
    placeholder: '0',
    'aria-label': 'Value to set',
  });
  /** @type {(which: string, number?: number) => Promise<boolean>} */
  const set = (which, number) =>
    app.attempt(() => changeCells(editor, ['instrument', which], () => number));
  const add = async () => {
    if (!name.value.trim()) name.focus();
    else if (await set(name.value.trim(), value.valueAsNumber || 0))
      [name.value, value.value] = ['', ''];
  };
  value.addEventListener('keydown', ({ key }) => key === 'Enter' && add());

  let shown = '';
  app.onRedraw(() => {
    const entries = Object.entries(cellAt(editor).instrument ?? {});
    if (shown === JSON.stringify(entries)) return;
    shown = JSON.stringify(entries);
    const rows = entries.map(([which, number]) => {
      const onchange = async () => {
        if (!(await set(which, input.value ? input.valueAsNumber : undefined)))
          input.value = String(number);
      };
      const input = h('input', { type: 'number', step: 'any', value: number, onchange });
      const remove = h(
        'button',
        { 'aria-label': `Remove ${which}`, onclick: () => set(which) },
        'Remove',
      );
      return h('div', { class: 'change' }, h('label', { class: 'contents' }, which, input), remove);
    });
    queueMicrotask(() => list.replaceChildren(...rows));
  });
  return [
    list,
    h('div', { class: 'change' }, name, value, h('button', { onclick: add }, 'Set'), names),
  ];
}

/** @param {App} app */
export function cellPane(app) {
  const { editor } = app;
  const title = h('h2');
  const slide = field(app, 'Slide', ['slide'], {
    range: [-MAX_SLIDE, MAX_SLIDE],
    unit: 'semitones',
    hint: 'From the written pitch',
  });
  const fields = h(
    'div',
    { class: 'fields', onfocusin: () => app.cursorFollow.leave() },
    fieldSet(
      'Note',
      field(app, 'Note volume', ['volume'], {
        range: [0, 100],
        unit: '%',
        blank: 100,
        hint: 'Without a note, it changes the one that sounds',
      }),
      field(app, 'Delay', ['delay'], { range: [0, 99], unit: '% of the row', blank: 0 }),
      field(app, 'Cut at', ['cut'], {
        range: [0, 99],
        unit: '% of the row',
        hint: 'A note-off within the row',
      }),
      slide,
    ),
    fieldSet(
      'From this row on',
      field(app, 'Track volume', ['track', 'volume'], { range: [0, 100 * MAX_VOLUME], unit: '%' }),
      field(app, 'Track pan', ['track', 'pan'], { range: [-100, 100], unit: '% to the right' }),
      field(app, 'Arrive over', ['over'], {
        range: [0, MAX_OVER],
        unit: 'rows',
        blank: 0,
        hint: 'For a slide, a track’s volume or pan, or a volume without a note',
      }),
    ),
    fieldSet('Set in the instrument', changes(app)),
  );
  const pane = h(
    'section',
    { class: 'pane cell-pane', 'aria-label': 'Note' },
    h('div', { class: 'tools' }, title),
    fields,
  );
  app.onRedraw(() => {
    const { note, slide: semitones } = cellAt(editor);
    const { place, track, hasSelection } = editor;
    const where = `Row ${place.row + 1}${note ? `: ${noteName(note)}` : ''}`;
    setText(title, hasSelection && place.pane === 'pattern' ? 'Every selected note' : where);
    setAttribute(fields, 'class', `fields ${hueOf(place.track)}`);
    // Notes of a fixed length cannot slide.
    setAttribute(
      slide,
      'hidden',
      Boolean(noteFramesOf(track.instrument)) && semitones === undefined,
    );
  });
  return pane;
}
