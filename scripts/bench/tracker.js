// How long an edit of a large song takes, from the event to the end of the frame that shows
// it, while the song plays. The target is held against the page's CPU time, which other programs on
// the machine disturb less than they do the clock.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { load, toLink } from '../../js/index.js';
import { corpusFiles, heading, row, target } from '../measuring.js';

const MOST_MS = 16;
const REPEATS = 21;
const PATIENCE_MS = 120_000;

/** @typedef {{ selector: string, event: KeyboardEventInit, before?: string }} Edit keys to press first */

/** @type {Record<string, Edit>} */
const EDITS = {
  note: { selector: '#pattern', event: { code: 'KeyQ', key: 'q' } },
  'transpose all': {
    selector: '#pattern',
    event: { code: 'Equal', key: '=' },
    before: 'Control+a Control+a',
  },
  undo: { selector: '#pattern', event: { code: 'KeyZ', key: 'z', ctrlKey: true } },
  'move in roll': {
    selector: '#roll',
    event: { code: 'Equal', key: '=' },
    before: 'Shift+ArrowDown',
  },
  'insert step': { selector: '#sequence', event: { code: 'Insert', key: 'Insert' } },
  slider: { selector: '.instrument [type=range][aria-label=Pan]', event: {} },
};

/** Runs in the page, and leaves two marks in its trace. @param {Edit & { count: number }} edit */
async function makeEdit({ selector, event, count }) {
  const element = /** @type {HTMLInputElement} */ (document.querySelector(selector));
  await new Promise(requestAnimationFrame);
  console.timeStamp('edit');
  if (event.key) {
    const code = count % 2 && event.code === 'KeyQ' ? 'KeyW' : event.code;
    for (const type of ['keydown', 'keyup'])
      element.dispatchEvent(new KeyboardEvent(type, { ...event, code, bubbles: true }));
  } else {
    element.valueAsNumber = 10 + count;
    element.dispatchEvent(new Event('input'));
  }
  // A message that is posted now arrives when this frame has been laid out and painted.
  await new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = resolve;
    port2.postMessage(0);
  });
  console.timeStamp('shown');
}

/** Runs in the page. */
const shownValues = () =>
  [...document.querySelectorAll('[role=gridcell], [type=number]')]
    .map((element) => (element instanceof HTMLInputElement ? element.value : element.textContent))
    .join() + document.querySelector('#sequence')?.ariaRowCount;

/**
 * The milliseconds between the marks.
 * @type {(events: any[], clock: 'ts' | 'tts') => number[]} 'tts' is the thread's CPU time
 */
function spansIn(events, clock) {
  const [starts, ends] = ['edit', 'shown'].map((mark) =>
    events.filter(({ args }) => args?.data?.message === mark).map((event) => event[clock]),
  );
  return starts.map((start, i) => (ends[i] - start) / 1000);
}

/** @type {(values: number[], share: number) => number} */
const quantile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.floor(share * values.length)];

const songs = await Promise.all(
  corpusFiles('sonant', /\.url$/).map(async (path) => ({
    path,
    piece: await load(readFileSync(path)),
  })),
);
const [largest] = songs.sort(
  (a, b) => JSON.stringify(b.piece).length - JSON.stringify(a.piece).length,
);

const [midi] = corpusFiles('midi', /^symphony/);

// By a computed path, since the tests' support has no types.
const { launchChromium } = await import(pathToFileURL('tests/support/browser.js').href);
const browser = await launchChromium();

/**
 * Returns the slowest median.
 * @param {string} path
 * @param {number} pages of eight steps, down to a place where many tracks play
 */
async function measure(path, pages) {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(`${pathToFileURL('dist/tracker.html')}#${await toLink(readFileSync(path))}`);
  await page.getByText(/^Link \d/).waitFor();
  await page.keyboard.press('Space');
  await page.focus('#sequence');
  for (const key of ['Home', ...Array(pages).fill('PageDown')]) await page.keyboard.press(key);
  while (!(await page.locator('#sequence .cursor').textContent()))
    await page.keyboard.press('ArrowRight');

  heading(`The tracker: an edit of ${basename(path)}, in milliseconds`);
  row('edit', 'CPU median', 'CPU 90%', 'clock best', 'clock median');
  let slowest = 0;
  for (const [name, edit] of Object.entries(EDITS)) {
    await page.focus(edit.selector);
    for (const key of edit.before?.split(' ') ?? []) await page.keyboard.press(key);
    await browser.startTracing(page, { categories: ['devtools.timeline'] });
    for (let count = 0; count < REPEATS; count++) {
      const before = await page.evaluate(shownValues);
      await page.evaluate(makeEdit, { ...edit, count });
      if ((await page.evaluate(shownValues)) === before) throw new Error(`${name} did not show`);
    }
    const { traceEvents } = JSON.parse(await browser.stopTracing());
    const [cpu, clock] = [spansIn(traceEvents, 'tts'), spansIn(traceEvents, 'ts')];
    const figures = [
      quantile(cpu, 0.5),
      quantile(cpu, 0.9),
      quantile(clock, 0),
      quantile(clock, 0.5),
    ];
    row(name, ...figures.map((ms) => ms.toFixed(1)));
    slowest = Math.max(slowest, figures[0]);
  }
  await page.close();
  return slowest;
}

try {
  const slowest = Math.max(await measure(midi, 11), await measure(largest.path, 2));
  target(
    `The slowest edit's CPU median is ${slowest.toFixed(1)} ms`,
    `at most ${MOST_MS} ms`,
    slowest <= MOST_MS,
  );
} finally {
  await browser.close();
}
