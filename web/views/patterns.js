// The pattern editor: every track at one step, or every pattern of one track.

import { cellsOf } from '../../js/song/cells.js';
import { NOTE_OFF } from '../../js/song/score.js';
import { trackName } from '../engines/presets.js';
import { barRowsOf, noteName } from '../model/notes.js';
import { patternSheet } from '../model/sheets.js';
import { patternAt, timelineOf } from '../model/song.js';
import { commandButton, menuButton } from '../widgets/buttons.js';
import { classes, h, hueOf, setAttribute, setText } from '../widgets/dom.js';
import { counted } from '../widgets/words.js';
import { Grid } from './grid.js';

/**
 * @import { App } from '../app.js'
 * @import { Track } from '../model/song.js'
 */

const NARROWEST_RANGE = 12;

/** By a track's patterns, which are never changed in place. @type {WeakMap<object, number[]>} */
const extremes = new WeakMap();

/** Places a note between the track's lowest and highest, from 0 to 1. @param {Track} track */
function pitchScale({ patterns }) {
  if (!extremes.has(patterns)) {
    const notes = patterns
      .flat()
      .flatMap(cellsOf)
      .map(({ note = 0 }) => note)
      .filter((note) => note > 0);
    extremes.set(patterns, [Math.min(...notes), Math.max(...notes)]);
  }
  const [lowest, highest] = extremes.get(patterns) ?? [];
  const range = Math.max(highest - lowest, NARROWEST_RANGE);
  return (/** @type {number} */ note) => 0.5 + (note - (lowest + highest) / 2) / range;
}

/** @type {(app: App, x: number) => { index: number, pattern: number, title: string, detail: string }} */
function columnAt({ editor: { song, place } }, x) {
  const index = place.view === 'step' ? x : place.track;
  const track = song.tracks[index];
  if (place.view === 'step') {
    const pattern = patternAt(track, place.step);
    const detail = pattern < 0 ? 'empty' : `pattern ${pattern + 1}`;
    return { index, pattern, title: `${x + 1} ${trackName(track)}`, detail };
  }
  if (x === track.patterns.length)
    return { index, pattern: -1, title: 'New pattern', detail: 'empty' };
  const uses = track.sequence.filter((number) => number === x + 1).length;
  return {
    index,
    pattern: x,
    title: `Pattern ${x + 1}`,
    detail: uses ? `in ${counted(uses, 'step')}` : 'unused',
  };
}

/** @type {(app: App) => import('./grid.js').Scene} */
function scene(app) {
  const { song, place } = app.editor;
  const sheet = patternSheet(song, place);
  const scales = song.tracks.map(pitchScale);
  const columns = sheet.slots.map(({ group }) => {
    const column = columnAt(app, group);
    const isSilent = !app.playback.isHeard(column.index);
    return {
      ...column,
      look: classes(hueOf(column.index), column.pattern < 0 && 'absent', isSilent && 'silent'),
    };
  });
  return {
    sheet,
    fillHeading(x, heading) {
      const { look, title, detail } = columns[x];
      setAttribute(heading, 'class', classes('heading', look, x === sheet.cursor.x && 'current'));
      setAttribute(heading, 'title', title);
      setText(heading.children[0], title);
      setText(heading.children[1], detail);
    },
    row: (y) => ({
      text: String(y + 1),
      look: classes(
        y % song.beatRows === 0 && 'beat',
        y % barRowsOf(sheet.rows, song.beatRows) === 0 && 'bar',
      ),
    }),
    cell(x, y) {
      const [{ note = 0 }] = cellsOf(sheet.at(x, y));
      const { look, index } = columns[x];
      if (note <= 0) return { text: note === NOTE_OFF ? noteName(note) : '', look };
      return {
        text: noteName(note),
        look: `${look} filled`,
        style: `--pitch:${scales[index](note).toFixed(2)}`,
      };
    },
  };
}

/** The row that sounds, if it is one of the cursor's pattern. @param {App} app */
function playhead({ editor, playback: { passage, row } }) {
  const timeline = timelineOf(editor.song);
  const step = passage?.pattern === undefined ? timeline.stepAt(row) : 0;
  const sounding = passage?.pattern ?? patternAt(editor.track, step);
  const isShown =
    editor.place.view === 'step'
      ? step === editor.place.step && passage?.pattern === undefined
      : sounding === editor.place.pattern;
  return row >= 0 && isShown ? Math.floor(row) - timeline.stepStart(step) : -1;
}

/** @param {App} app */
export function patternPane(app) {
  const grid = new Grid(app, {
    pane: 'pattern',
    label: 'Pattern editor',
    rowsLabel: 'Row',
    makeHeading: () => [h('b'), h('small')],
    scene: () => scene(app),
    playhead: () => playhead(app),
  });
  const menu = menuButton(app, 'Pattern menu', [
    ['cut', 'copy', 'paste', 'clear', 'selectAll'],
    ['raise', 'lower', 'raiseOctave', 'lowerOctave'],
    ['moveUp', 'moveDown', 'insertRow', 'removeRow'],
    ['addPattern', 'duplicatePattern', 'placePattern', 'removePattern'],
  ]);
  grid.element.addEventListener('contextmenu', menu.onContextMenu);
  const title = h('h2');
  app.onRedraw(() => {
    const { view, step, track } = app.editor.place;
    setText(title, view === 'step' ? `Step ${step + 1}` : `Track ${track + 1}`);
  });
  const tools = h(
    'div',
    { class: 'tools' },
    title,
    commandButton(app, 'previousStep', { icon: 'up' }),
    commandButton(app, 'nextStep', { icon: 'down' }),
    commandButton(app, 'view', { text: 'All patterns', label: 'All patterns of the track' }),
    commandButton(app, 'addPattern', { text: 'New' }),
    commandButton(app, 'duplicatePattern', { text: 'Duplicate' }),
    menu.element,
  );
  tools.addEventListener('click', () => app.enter('pattern'), { capture: true });
  // The tools are drawn above the grid but come after it, so that Tab goes from grid to grid.
  return h('section', { class: 'pane patterns', 'aria-label': 'Patterns' }, grid.element, tools);
}
