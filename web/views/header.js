// The bar at the top: the song's name, the transport, the tempo and the scope.

import { MAX_TITLE_LENGTH } from '../../js/song/extras.js';
import { SONG_RATE } from '../../js/song/score.js';
import { setSongField } from '../model/arrange.js';
import { BPM_RANGE, bpmOf, rowLenOf } from '../model/notes.js';
import { timelineOf } from '../model/song.js';
import { clamp, times } from '../model/values.js';
import { commandButton, menuButton, roomy } from '../widgets/buttons.js';
import { curveThrough, h, plot, setAttribute, setText, setValue, svg } from '../widgets/dom.js';
import { icon } from '../widgets/icons.js';
import { clock } from '../widgets/words.js';

/** @import { App } from '../app.js' */

const [SLOWEST_BPM, FASTEST_BPM] = BPM_RANGE;
const MAIN_MENU = [
  ['newSong', 'open', 'export'],
  ['playCursor', 'playSelection', 'midi'],
  ['help'],
];
const SCOPE_POINTS = 128;
const SCOPE_STRIDE = 4;

/** @type {(app: App, field: 'title' | 'author', label: string) => HTMLElement} */
function textField(app, field, label) {
  const input = h('input', {
    type: 'text',
    class: field,
    'aria-label': label,
    placeholder: label,
    maxlength: MAX_TITLE_LENGTH,
    oninput: () => setSongField(app.editor, field, input.value),
    onblur: () => app.editor.history.endGesture(),
  });
  app.onRedraw(() => setValue(input, app.editor.song[field]));
  return input;
}

/** @param {App} app */
function tempoField(app) {
  const { editor } = app;
  const tempo = () => bpmOf(editor.song.rowLen, editor.song.beatRows);
  const input = h('input', {
    type: 'number',
    min: SLOWEST_BPM,
    max: FASTEST_BPM,
    step: 'any',
    onchange() {
      const bpm = clamp(input.valueAsNumber, SLOWEST_BPM, FASTEST_BPM);
      if (bpm) setSongField(editor, 'rowLen', rowLenOf(bpm, editor.song));
      setValue(input, tempo());
    },
    onblur: () => editor.history.endGesture(),
  });
  let shown = 0;
  app.onRedraw(() => {
    if (shown !== tempo()) setValue(input, tempo());
    shown = tempo();
  });
  return h('label', { class: 'field' }, input, 'BPM');
}

/** The time, and the output from a rising zero crossing on, so that a steady tone stands still.
 * @param {App} app */
function display(app) {
  const { editor, playback } = app;
  const time = h('span', { class: 'time' });
  const trace = svg('path');
  const showTime = () => {
    const timeline = timelineOf(editor.song);
    const seconds = editor.song.seconds ?? timeline.frameAt(timeline.rows) / SONG_RATE;
    setText(
      time,
      `${clock(playback.passage ? playback.seconds : 0)} / ${clock(Math.round(seconds))}`,
    );
  };
  const showScope = () => {
    const { scope } = playback;
    const latest = scope.length - SCOPE_POINTS * SCOPE_STRIDE;
    const start = Math.max(
      0,
      scope.findIndex((x, i) => i < latest && x <= 0 && scope[i + 1] > 0),
    );
    const points = times(SCOPE_POINTS, (i) => Math.tanh(2 * scope[start + i * SCOPE_STRIDE]));
    setAttribute(trace, 'd', curveThrough(points));
  };
  showScope();
  app.onRedraw(showTime);
  app.onFrame(showTime);
  app.onFrame(showScope);
  return h('div', { class: 'display' }, plot('scope', trace), time);
}

/** @param {App} app */
export function header(app) {
  app.onRedraw(() => {
    const title = [app.editor.song.title, 'kilotone tracker'].filter(Boolean).join(' · ');
    if (document.title !== title) document.title = title;
  });
  return h(
    'header',
    {},
    h('h1', {}, icon('logo'), 'kilotone'),
    h(
      'div',
      { class: 'names' },
      textField(app, 'title', 'Title'),
      textField(app, 'author', 'Author'),
    ),
    h(
      'div',
      { class: 'transport', role: 'group', 'aria-label': 'Transport' },
      h(
        'div',
        { class: 'joined' },
        commandButton(app, 'playSong', { icon: 'play', text: 'Song' }),
        commandButton(app, 'playPattern', { text: 'Pattern' }),
        roomy(commandButton(app, 'playCursor', { text: 'Cursor' })),
        roomy(commandButton(app, 'playSelection', { text: 'Selection' })),
        commandButton(app, 'record', { icon: 'record' }),
        commandButton(app, 'stop', { icon: 'stop' }),
      ),
      commandButton(app, 'loop', { icon: 'loop' }),
      commandButton(app, 'follow', { icon: 'follow' }),
      tempoField(app),
      display(app),
    ),
    h(
      'div',
      { class: 'files' },
      commandButton(app, 'undo', { icon: 'undo' }),
      commandButton(app, 'redo', { icon: 'redo' }),
      roomy(commandButton(app, 'newSong', { text: 'New' })),
      ['open', 'export'].map((name) => roomy(commandButton(app, name))),
      commandButton(app, 'share'),
      roomy(commandButton(app, 'help')),
      h('div', { class: 'cramped' }, menuButton(app, 'Main menu', MAIN_MENU).element),
    ),
  );
}
