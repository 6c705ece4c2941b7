// The sequencer: which pattern each track plays at each step.

import { trackName } from '../engines/presets.js';
import { sequenceSheet } from '../model/sheets.js';
import { timelineOf } from '../model/song.js';
import { clamp } from '../model/values.js';
import { commandButton, keepFocus, menuButton } from '../widgets/buttons.js';
import { classes, h, hueOf, setAttribute } from '../widgets/dom.js';
import { Grid } from './grid.js';

/** @import { App } from '../app.js' */

const METER_RANGE_DB = 48;
const MARKS = /** @type {const} */ ([
  ['muted', 'Mute'],
  ['soloed', 'Solo'],
]);

/** @type {(app: App, track: number) => Element[]} */
const trackHeading = (app, track) => [
  h('span', { class: 'number' }, String(track + 1)),
  h('span', { class: 'meter' }, h('i')),
  ...MARKS.map(([mark, verb]) => {
    const label = `${verb} track ${track + 1}`;
    const onclick = () => app.playback.toggleMark(mark, track);
    const props = { class: mark, 'aria-label': label, title: label, tabindex: -1 };
    return h('button', { ...props, onmousedown: keepFocus, onclick }, verb[0]);
  }),
];

/** @type {(app: App) => import('./grid.js').Scene} */
function scene({ editor: { song, place }, playback }) {
  const sheet = sequenceSheet(song, place);
  const loopStep = song.loop ? timelineOf(song).stepAt(song.loop) : -1;
  const timeline = timelineOf(song);
  const changing = new Set(song.tempo.map(([row]) => timeline.stepAt(row)));
  const looks = song.tracks.map((_, x) => classes(hueOf(x), !playback.isHeard(x) && 'silent'));
  return {
    sheet,
    width: () => 3.7,
    fillHeading(x, heading) {
      const track = song.tracks[x];
      setAttribute(heading, 'class', classes('heading', looks[x], x === place.track && 'current'));
      setAttribute(heading, 'title', trackName(track));
      heading.querySelectorAll('button').forEach((button, i) => {
        setAttribute(button, 'aria-pressed', String(playback.marks[MARKS[i][0]].has(track.id)));
      });
    },
    row: (y) => ({
      text: `${y === loopStep ? '↻' : changing.has(y) ? '♩' : ''}${y + 1}`,
      look: classes(
        y >= sheet.used && 'beyond',
        y === loopStep && 'loop-point',
        timeline.stepRows(y) < song.patternRows && 'short',
      ),
    }),
    cell(x, y) {
      const number = sheet.at(x, y);
      return { text: number ? String(number) : '', look: classes(looks[x], number && 'filled') };
    },
  };
}

/** @param {App} app */
export function sequencerPane(app) {
  const { playback } = app;
  const grid = new Grid(app, {
    pane: 'sequence',
    label: 'Sequencer',
    rowsLabel: 'Step',
    stretch: 2,
    makeHeading: (track) => trackHeading(app, track),
    scene: () => scene(app),
    playhead: () =>
      playback.passage?.pattern === undefined && playback.row >= 0
        ? timelineOf(app.editor.song).stepAt(playback.row)
        : -1,
  });
  app.onFrame(() => {
    const { peaks } = playback;
    grid.element.querySelectorAll('.meter i').forEach((bar, track) => {
      const level = clamp(1 + (20 * Math.log10(peaks[track] ?? 0)) / METER_RANGE_DB, 0, 1);
      setAttribute(bar, 'style', `scale:${level.toFixed(2)} 1`);
    });
  });
  const menu = menuButton(app, 'Sequencer menu', [
    ['cut', 'copy', 'paste', 'clear'],
    ['insertStep', 'duplicateStep', 'removeStep', 'loopPoint'],
    ['addTrack', 'duplicateTrack', 'trackLeft', 'trackRight', 'removeTrack'],
  ]);
  grid.element.addEventListener('contextmenu', menu.onContextMenu);
  grid.element.addEventListener('dblclick', ({ target }) => {
    if (!(/** @type {Element} */ (target).closest('.head'))) app.editor.go({ pane: 'pattern' });
  });
  const tools = h(
    'div',
    { class: 'tools' },
    h('h2', {}, 'Sequence'),
    commandButton(app, 'lower', { icon: 'minus', label: 'Previous pattern number' }),
    commandButton(app, 'raise', { icon: 'plus', label: 'Next pattern number' }),
    commandButton(app, 'addTrack', { text: 'Add track' }),
    menu.element,
  );
  tools.addEventListener('click', () => app.enter('sequence'), { capture: true });
  return h('section', { class: 'pane sequencer', 'aria-label': 'Sequence' }, tools, grid.element);
}
