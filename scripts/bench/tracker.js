// How long an edit of the largest corpus song holds up the page: from the event to the end of the
// frame that shows it, without the wait for that frame. The song is playing meanwhile.

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { pathToFileURL } from 'node:url';
import { load, toLink } from '../../js/index.js';
import { corpusFiles, heading, row, target } from '../measuring.js';

const MOST_MS = 16;
const REPEATS = 41;

/** @typedef {{ selector: string, event: KeyboardEventInit }} Edit */

/** @type {Record<string, Edit>} */
const EDITS = {
  note: { selector: '#pattern', event: { code: 'KeyQ', key: 'q' } },
  'transpose all': { selector: '#pattern', event: { code: 'Equal', key: '=' } },
  undo: { selector: '#pattern', event: { code: 'KeyZ', key: 'z', ctrlKey: true } },
  'insert step': { selector: '#sequence', event: { code: 'Insert', key: 'Insert' } },
  slider: { selector: '[aria-label=Level]', event: {} },
};

/** Runs in the page. @param {Edit & { repeats: number }} edit */
async function timeEdits({ selector, event, repeats }) {
  const element = /** @type {HTMLInputElement} */ (document.querySelector(selector));
  const main = /** @type {HTMLElement} */ (document.querySelector('main'));
  const afterPaint = () =>
    new Promise((resolve) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = resolve;
      port2.postMessage(0);
    });
  element.focus();
  const times = [];
  for (let i = 0; i < repeats; i++) {
    await new Promise((resolve) => setTimeout(resolve, 60));
    const before = main.innerHTML;
    await new Promise(requestAnimationFrame);
    const start = performance.now();
    if (event.key) {
      const code = i % 2 && event.code === 'KeyQ' ? 'KeyW' : event.code;
      element.dispatchEvent(new KeyboardEvent('keydown', { ...event, code, bubbles: true }));
    } else {
      element.valueAsNumber = 100 + i;
      element.dispatchEvent(new Event('input'));
    }
    await afterPaint();
    times.push(performance.now() - start);
    if (main.innerHTML === before) throw new Error(`the edit in ${selector} did not show`);
  }
  return times.sort((a, b) => a - b);
}

const songs = await Promise.all(
  corpusFiles('sonant', /\.url$/).map(async (path) => ({
    path,
    piece: await load(readFileSync(path)),
  })),
);
const [largest] = songs.sort(
  (a, b) => JSON.stringify(b.piece).length - JSON.stringify(a.piece).length,
);

// By a computed path, since the tests' support has no types.
const { launchChromium } = await import(pathToFileURL('tests/support/browser.js').href);
const browser = await launchChromium();
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  await page.goto(`${pathToFileURL('dist/tracker.html')}#${await toLink(largest.piece)}`);
  await page.getByText(/^Packed/).waitFor();
  await page.keyboard.press('Space');
  await page.locator('#sequence [aria-rowindex="21"] [role=gridcell]').first().click();

  heading(`The tracker: an edit of ${basename(largest.path, '.url')}, in milliseconds`);
  row('edit', 'best', 'median', '90%');
  let slowest = 0;
  for (const [name, edit] of Object.entries(EDITS)) {
    if (name === 'transpose all') for (const _ of [1, 2]) await page.keyboard.press('Control+a');
    const times = await page.evaluate(timeEdits, { ...edit, repeats: REPEATS });
    const [best, median, high] = [0, 0.5, 0.9].map((share) => times[Math.floor(share * REPEATS)]);
    row(name, best.toFixed(1), median.toFixed(1), high.toFixed(1));
    slowest = Math.max(slowest, median);
  }
  target(
    `The slowest median is ${slowest.toFixed(1)} ms`,
    `at most ${MOST_MS} ms`,
    slowest <= MOST_MS,
  );
} finally {
  await browser.close();
}
