// The pattern editor: every track at one step, or every pattern of one track.

import { cellsOf } from '../../js/song/cells.js';
import { trackName } from '../engines/presets.js';
import { barRowsOf, noteName } from '../model/notes.js';
import { patternAt, timelineOf } from '../model/song.js';
import { times } from '../model/values.js';
import { commandButton, menuButton, roomy } from '../widgets/buttons.js';
import { classes, h, hueOf, setAttribute, setText } from '../widgets/dom.js';
import { ONE_PANE } from '../widgets/screen.js';
import { counted } from '../widgets/words.js';
import { spellingOf } from './cell-text.js';
import { Grid } from './grid.js';

/** @import { App } from '../app.js' */

const NARROWEST_RANGE = 12;
/** In characters, with its margins. A track of notes alone has room for their pitch marks too. */
const [NOTE_WIDTH, PLAIN_WIDTH] = [4.6, 9];
/** Eight of these fit across a phone. */
const TIGHT_WIDTH = 5.7;

/** @type {(app: App, x: number) => { index: number, pattern: number, title: string, detail: string }} */
function groupAt({ editor: { song, place } }, x) {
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
  const { song, place, notes: sheet } = app.editor;
  const { slots, cursor, rows } = sheet;
  const groups = times(slots[slots.length - 1].group + 1, (i) => {
    const group = groupAt(app, i);
    const { index, pattern } = group;
    const look = classes(
      hueOf(index),
      pattern < 0 && 'absent',
      !app.playback.isHeard(index) && 'silent',
    );
    return { ...group, look, spelling: spellingOf(song.tracks[index].patterns) };
  });
  const isPlain = slots.map(
    ({ group, column }, x) => !column && !slots[x + 1]?.column && !groups[group].spelling.width(0),
  );
  const start = timelineOf(song).stepStart(place.step);
  const changing = new Set(
    place.view === 'step' ? song.tempo.map(([row]) => Math.floor(row) - start) : [],
  );
  const barRows = barRowsOf(rows, song.beatRows);
  const plainWidth = matchMedia(ONE_PANE).matches ? TIGHT_WIDTH : PLAIN_WIDTH;
  return {
    sheet,
    width: (x) =>
      isPlain[x] ? plainWidth : NOTE_WIDTH + groups[slots[x].group].spelling.width(slots[x].column),
    fillHeading(group, heading) {
      const { look, title, detail } = groups[group];
      setAttribute(
        heading,
        'class',
        classes('heading', look, group === slots[cursor.x].group && 'current'),
      );
      setAttribute(heading, 'title', title);
      setText(heading.children[0], title);
      setText(heading.children[1], detail);
    },
    row: (y) => ({
      text: `${changing.has(y) ? '♩' : ''}${y + 1}`,
      look: classes(y % song.beatRows === 0 && 'beat', y % barRows === 0 && 'bar'),
    }),
    cell(x, y) {
      const { group, column } = slots[x];
      const { spelling } = groups[group];
      const look = groups[group].look + (column ? ' inner' : '');
      const value = sheet.at(x, y);
      if (!value) return { text: '', look };
      const [cell] = cellsOf(value);
      const { note = 0 } = cell;
      const text = noteName(note);
      if (!isPlain[x] || note <= 0) return { text, look, more: spelling.text(cell, column) };
      const { lowest, highest } = spelling;
      const pitch =
        0.5 + (note - (lowest + highest) / 2) / Math.max(highest - lowest, NARROWEST_RANGE);
      return { text, look: `${look} filled`, style: `--pitch:${pitch.toFixed(2)}` };
    },
  };
}

/** The row that sounds, if it is one of the cursor's pattern. @param {App} app */
export function playhead({ editor, playback: { passage, row } }) {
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
    stretch: 2.5,
    makeHeading: () => [h('b'), h('small')],
    scene: () => scene(app),
    playhead: () => playhead(app),
  });
  const menu = menuButton(app, 'Pattern menu', [
    ['cut', 'copy', 'paste', 'clear', 'selectAll'],
    ['editCell', 'addColumn', 'louder', 'softer'],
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
    roomy(commandButton(app, 'roll', { text: 'Roll' })),
    menu.element,
  );
  tools.addEventListener('click', () => app.enter('pattern'), { capture: true });
  // The tools are drawn above the grid but come after it, so that Tab goes from grid to grid.
  return h('section', { class: 'pane patterns', 'aria-label': 'Patterns' }, grid.element, tools);
}
