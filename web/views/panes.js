// The panes of the page. Each has its name as `data-pane`, and `main` has the name of the current one.

import { keepFocus } from '../widgets/buttons.js';
import { h, setAttribute, takesText } from '../widgets/dom.js';
import { cellPane } from './cell.js';
import { instrumentPanel } from './instrument.js';
import { patternPane } from './patterns.js';
import { rollPane } from './roll.js';
import { sequencerPane } from './sequencer.js';
import { songPane } from './song.js';
import { soundsPane } from './sounds.js';

/**
 * @import { App } from '../app.js'
 * @typedef {{ label: string, make: (app: App) => HTMLElement }} PaneSpec `make` gives a `.pane`
 */

/** Those with a cursor, from left to right. @satisfies {Record<string, PaneSpec>} */
export const EDITING_PANES = {
  sequence: { label: 'Sequence', make: sequencerPane },
  pattern: { label: 'Rows', make: patternPane },
  roll: { label: 'Roll', make: rollPane },
};

/** Those that share the right side, under tabs. @satisfies {Record<string, PaneSpec>} */
export const SIDE_PANES = {
  instrument: { label: 'Track', make: instrumentPanel },
  cell: { label: 'Note', make: cellPane },
  song: { label: 'Song', make: songPane },
  sounds: { label: 'Effects', make: soundsPane },
};

/** @type {(app: App, specs: Record<string, PaneSpec>) => HTMLElement[]} */
const made = (app, specs) =>
  Object.entries(specs).map(([name, { make }]) => {
    const pane = make(app);
    pane.dataset.pane = name;
    return pane;
  });

/** @type {(app: App, name: App['pane'], label: string) => HTMLElement} */
const tab = (app, name, label) =>
  h(
    'button',
    { 'aria-label': `${label} pane`, onmousedown: keepFocus, onclick: () => app.enter(name) },
    label,
  );

/** A tab for every pane, on a screen that shows one at a time. @param {App} app */
function paneBar(app) {
  const tabs = Object.entries({ ...EDITING_PANES, ...SIDE_PANES }).map(([name, { label }]) => {
    const button = tab(app, /** @type {App['pane']} */ (name), label);
    app.onRedraw(() => setAttribute(button, 'aria-pressed', String(name === app.pane)));
    return button;
  });
  return h('nav', { class: 'tabs pane-bar', 'aria-label': 'Panes' }, tabs);
}

/** @param {App} app */
function side(app) {
  const names = /** @type {(keyof typeof SIDE_PANES)[]} */ (Object.keys(SIDE_PANES));
  let [chosen] = names;
  const sidePanes = made(app, SIDE_PANES);
  const tabs = names.map((name, i) => {
    sidePanes[i].addEventListener('focusin', () => app.enter(name));
    return tab(app, name, SIDE_PANES[name].label);
  });
  app.onRedraw(() => {
    chosen = names.find((name) => name === app.pane) ?? chosen;
    names.forEach((name, i) => {
      setAttribute(tabs[i], 'aria-pressed', String(name === chosen));
      sidePanes[i].classList.toggle('chosen', name === chosen);
    });
  });
  return h('div', { class: 'side' }, h('div', { class: 'tabs' }, tabs), sidePanes);
}

/** @param {App} app */
export function panes(app) {
  const places = [...made(app, EDITING_PANES), side(app)];
  const main = h('main', {}, paneBar(app), places);
  app.onRedraw(() => {
    setAttribute(main, 'data-pane', app.pane);
    const shown = places.find(({ dataset }) => dataset.pane === app.pane) ?? places.at(-1);
    for (const place of places) place.classList.toggle('shown', place === shown);
    setAttribute(main, 'class', app.hasRoll && 'with-roll');
  });
  // What is being typed belongs to the place that the cursor is about to leave.
  /** @param {Event} event */
  const commit = ({ target }) => {
    const focused = document.activeElement;
    if (takesText(focused) && /** @type {Element} */ (target).closest('.grid, #roll'))
      focused.blur();
  };
  main.addEventListener('pointerdown', commit, { capture: true });
  // A pane that is not displayed has no width.
  const withNotes = [...main.querySelectorAll('#pattern, #roll')];
  const observer = new ResizeObserver(() => {
    app.seesNotes = withNotes.some(({ clientWidth }) => clientWidth);
    app.redraw();
  });
  for (const element of withNotes) observer.observe(element);
  return main;
}
