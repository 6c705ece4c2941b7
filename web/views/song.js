// The song's time, tuning and level.

import { MAX_PATTERN_ROWS, MAX_VOLUME } from '../../js/base/limits.js';
import { LEAST_TUNING, MAX_SECONDS, MAX_SWING, MOST_TUNING } from '../../js/song/extras.js';
import { BEAT_ROWS, PATTERN_ROWS, SONANT_TUNING } from '../../js/song/score.js';
import { setPatternRows, setSongField, setStepRows, setTempoChange } from '../model/arrange.js';
import { BPM_RANGE, bpmOf, rowLenOf } from '../model/notes.js';
import { timelineOf } from '../model/song.js';
import { h, setText } from '../widgets/dom.js';
import { fieldSet, numberField } from '../widgets/fields.js';

/**
 * @import { App } from '../app.js'
 * @import { NumberSpec } from '../widgets/fields.js'
 */

/** Two bars of sixteenths. @type {[name: string, patternRows: number, beatRows: number][]} */
const METRES = [
  ['4/4', 32, 4],
  ['3/4', 24, 4],
  ['5/4', 40, 4],
  ['6/8', 24, 6],
  ['7/8', 28, 2],
  ['12/8', 48, 6],
];

/** @param {App} app */
function metre(app) {
  const { editor } = app;
  const onchange = () => {
    const [, patternRows, beatRows] = METRES[select.selectedIndex];
    app.attempt(() => setPatternRows(editor, patternRows, beatRows));
  };
  const options = [
    ...METRES.map(([name]) => h('option', {}, name)),
    h('option', { disabled: true }, 'Other'),
  ];
  const select = h('select', { 'aria-label': 'Metre', onchange }, options);
  app.onRedraw(() => {
    const { patternRows, beatRows } = editor.song;
    const name =
      METRES.find(([, rows, beat]) => rows === patternRows && beat === beatRows)?.[0] ?? 'Other';
    if (select.value !== name) select.value = name;
  });
  return h('label', { class: 'number-field' }, 'Metre', select);
}

/** The length of the cursor's step, and the tempo from its row on. @param {App} app */
function atCursor(app) {
  const { editor } = app;
  const timeline = () => timelineOf(editor.song);
  const row = () => timeline().stepStart(editor.place.step) + editor.place.row;
  /** An imported song can have several in one row. */
  const changes = () => editor.song.tempo.filter(([at]) => Math.floor(at) === row());
  const title = h('span');
  app.onRedraw(() => setText(title, `Step ${editor.place.step + 1}, row ${editor.place.row + 1}`));
  return fieldSet(
    title,
    numberField(app, 'Step length', {
      read: () => timeline().stepRows(editor.place.step),
      write: (rows = editor.song.patternRows) => setStepRows(editor, rows),
      unit: 'rows',
      hint: 'A short step plays the start of its patterns',
    }),
    numberField(app, 'Tempo from here', {
      read: () =>
        changes()
          .map(([, rowLen]) => bpmOf(rowLen, editor.song.beatRows))
          .at(-1),
      write: (bpm) => setTempoChange(editor, row(), bpm && rowLenOf(bpm, editor.song)),
      range: BPM_RANGE,
      unit: 'BPM',
      blank: () => bpmOf(timeline().rowLenAt(row()), editor.song.beatRows),
      hint: 'Leave it blank for no change',
    }),
  );
}

/** @param {App} app */
export function songPane(app) {
  const { editor } = app;
  /** @type {(label: string, name: 'beatRows' | 'swing' | 'tuning' | 'volume' | 'seconds', usual: number | undefined, spec: Partial<NumberSpec>) => HTMLElement} */
  const field = (label, name, usual, spec) =>
    numberField(app, label, {
      read: () => editor.song[name],
      write: (value = usual) => setSongField(editor, name, value),
      ...spec,
    });
  const fields = h(
    'div',
    { class: 'fields', onfocusin: () => app.cursorFollow.leave() },
    fieldSet(
      'Time',
      metre(app),
      numberField(app, 'Pattern length', {
        read: () => editor.song.patternRows,
        write: (rows = PATTERN_ROWS) => setPatternRows(editor, rows),
        range: [1, MAX_PATTERN_ROWS],
        unit: 'rows',
      }),
      field('Beat length', 'beatRows', BEAT_ROWS, { range: [1, MAX_PATTERN_ROWS], unit: 'rows' }),
      field('Swing', 'swing', 0, {
        range: [0, 100 * MAX_SWING],
        unit: '% of a row',
        hint: '33 is a triplet feel',
      }),
    ),
    atCursor(app),
    fieldSet(
      'Sound',
      field('Master volume', 'volume', 1, { range: [0, 100 * MAX_VOLUME], unit: '%' }),
      field('Tuning', 'tuning', undefined, {
        range: [LEAST_TUNING, MOST_TUNING],
        unit: 'Hz at A-4',
        blank: SONANT_TUNING.toFixed(2),
        hint: 'Blank is pl_synth’s',
      }),
      field('Exact length', 'seconds', undefined, {
        range: [0, MAX_SECONDS],
        unit: 'seconds',
        hint: 'The song is cut or padded to it',
      }),
    ),
  );
  return h('section', { class: 'pane', 'aria-label': 'Song' }, fields);
}
