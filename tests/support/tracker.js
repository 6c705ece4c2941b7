// The built tracker in a real Chromium, opened from file://, and what a user can see and hear of it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, afterEach, before } from 'node:test';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { load } from '../../js/index.js';
import { amplitudeAt, noteHertz, peak } from './audio.js';
import { eventually, launchChromium, PATIENCE_MS } from './browser.js';
import { ROOT } from './command.js';
import { openTap, TAP } from './tap.js';

export const TRACKER = pathToFileURL(join(ROOT, 'dist/tracker.html')).href;
export const ELEMENT = new URL('kilotone-player.js', TRACKER).href;

export { eventually };

/**
 * Runs in the page, and taps whatever goes to the speakers. `speakers.find(check)` goes through the
 * sound that it has not yet seen, so a short note is found however late the test looks for it.
 */
function tapSpeakers() {
  const [WINDOW, HOP] = [8192, 2048];
  const { addModule } = Worklet.prototype;
  const { connect } = AudioNode.prototype;
  let tap;
  let seen = 0;
  const windowTo = (end) => tap.slice(end - WINDOW, end)[0];
  globalThis.speakers = {
    find(check) {
      while (tap && seen + WINDOW <= tap.end()) {
        seen += HOP;
        if (check(windowTo(seen - HOP + WINDOW), speakers.context.sampleRate)) return true;
      }
      return false;
    },
    /** Looks only at the present, and passes over all that came before. */
    isNow(check) {
      if (!tap) return check([0]);
      seen = tap.end();
      return (
        speakers.context.currentTime * speakers.context.sampleRate < seen + WINDOW &&
        check(windowTo(seen))
      );
    },
  };
  const withTap = new WeakSet();
  async function addTap(worklet) {
    await addModule.call(worklet, `data:text/javascript,${encodeURIComponent(TAP)}`);
    withTap.add(worklet);
  }
  Worklet.prototype.addModule = async function (url) {
    await addTap(this);
    return addModule.call(this, url);
  };
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode && this instanceof GainNode) {
      const listen = () => {
        speakers.context = this.context;
        tap = openTap(this.context);
        connect.call(this, tap.node);
      };
      // A packed script loads no worklet of its own.
      if (withTap.has(this.context.audioWorklet)) listen();
      else addTap(this.context.audioWorklet).then(listen);
    }
    return connect.call(this, target, ...rest);
  };
}

/** The script for the page, and checks on what it hears, as expressions. */
export const SPEAKERS = {
  script: `{ const TAP = ${JSON.stringify(TAP)}; ${openTap}; (${tapSpeakers})(); }`,
  /** A note's pitch stands out from the semitones beside it, in Sonant's tuning or at A = 440. */
  note: (note) => `speakers.find((samples, rate) => [1, ${440 / noteHertz(144)}].some((tuning) => {
    const [below, level, above] = [${[-1, 0, 1].map((by) => noteHertz(note + by))}]
      .map((hertz) => (${amplitudeAt})(samples, rate, hertz * tuning));
    return level > 0.005 && level > 2 * Math.max(below, above);
  }))`,
  sound: `speakers.find((samples) => (${peak})(samples) > 0.02)`,
  silence: `speakers.isNow((samples) => (${peak})(samples) < 1e-4)`,
};

class Tracker {
  constructor(page) {
    this.page = page;
  }

  button = (name) => this.page.getByRole('button', { name, exact: true });
  field = (name) => this.page.getByLabel(name, { exact: true });
  group = (name) => this.page.getByRole('group', { name, exact: true });

  /** Of the grid 'sequence' or 'pattern', counting from 0. */
  cell = (grid, x, y) =>
    this.page.locator(`#${grid} [aria-rowindex="${y + 2}"] [role=gridcell]`).nth(x);

  async column(grid, x, count) {
    return (
      await this.page.locator(`#${grid} [role=gridcell]:nth-child(${x + 2})`).allTextContents()
    ).slice(0, count);
  }

  async press(keys) {
    for (const key of keys.split(' ')) await this.page.keyboard.press(key);
  }

  async menu(name, item) {
    await this.button(`${name} menu`).click();
    await this.page.getByRole('menuitem', { name: item, exact: true }).click();
  }

  /** Chooses one for the instrument that is shown. */
  async preset(name) {
    await this.page
      .getByRole('button', { name: /^Presets/ })
      .last()
      .click();
    await this.field('Search').fill(name);
    await this.page.locator('dialog').getByText(name, { exact: true }).click();
    await this.page.locator('dialog').waitFor({ state: 'detached' });
  }

  shows = (text) => this.page.getByText(text).filter({ visible: true }).first().waitFor();

  /** Waits until the song in the address passes the check. */
  hasInAddress = (check) =>
    eventually(async () => check((await load(await this.page.evaluate('location.href'))).song));

  #listen = (check, complaint) =>
    eventually(async () => assert.ok(await this.page.evaluate(check), complaint));

  /** These two wait for something in the sound since the last of the three was satisfied. */
  hears = (note) => this.#listen(SPEAKERS.note(note), `note ${note} is not heard`);
  hearsSound = () => this.#listen(SPEAKERS.sound, 'it is silent');
  hearsSilence = () => this.#listen(SPEAKERS.silence, 'it sounds');

  /** Through the Open dialog, or the one that is open. A file is a path, or a name and a buffer. */
  async choose(file) {
    if (!(await this.page.locator('dialog[open]').count())) await this.button('Open').click();
    const [chooser] = await Promise.all([
      this.page.waitForEvent('filechooser'),
      this.button('Choose a file').click(),
    ]);
    await chooser.setFiles(file.buffer ? { mimeType: 'application/octet-stream', ...file } : file);
  }

  drop(name, bytes) {
    return this.page.evaluate(
      ([name, bytes]) => {
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([new Uint8Array(bytes)], name));
        document.body.dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
      },
      [name, [...Buffer.from(bytes)]],
    );
  }

  /** Downloads a format from the Export dialog, or the one that is open, and closes it. */
  async download(format, choices = {}) {
    if (!(await this.page.locator('dialog[open]').count())) await this.button('Export').click();
    await this.page.getByRole('radio', { name: format, exact: true }).check();
    for (const [name, option] of Object.entries(choices))
      await this.page.getByRole('dialog').getByRole('combobox', { name }).selectOption(option);
    const [file] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button('Download').click(),
    ]);
    const bytes = readFileSync(await file.path());
    await this.button('Close').click();
    await this.page.locator('dialog').waitFor({ state: 'detached' });
    return bytes;
  }
}

/**
 * Gives a test file its browser. Each test fails if a page throws, or asks the network for anything.
 * Returns a function that opens the tracker: in a fresh profile, or `beside` another.
 */
export function useTracker() {
  let browser;
  const faults = [];
  // Without the autoplay flag, so that sound has to come from a gesture.
  before(async () => {
    browser = await launchChromium([]);
  });
  after(() => browser.close());
  afterEach(async () => {
    await Promise.all(browser.contexts().map((context) => context.close()));
    assert.deepEqual(faults.splice(0), []);
  });
  return async ({ url = TRACKER, beside, script, ...settings } = {}) => {
    const context =
      beside?.page.context() ??
      (await browser.newContext({ viewport: { width: 1366, height: 768 }, ...settings }));
    const page = await context.newPage();
    page.setDefaultTimeout(PATIENCE_MS);
    page.on('pageerror', (error) => faults.push(error.stack));
    page.on(
      'request',
      (request) =>
        /^(data|blob):/.test(request.url()) ||
        [TRACKER, ELEMENT, url].some((own) => request.url().startsWith(own.split('#')[0])) ||
        faults.push(request.url()),
    );
    await page.addInitScript(SPEAKERS.script);
    if (script) await page.addInitScript(script);
    await page.goto(url);
    return new Tracker(page);
  };
}

/** A first visit that declines the examples. */
export async function emptySong(opening) {
  const tracker = await opening;
  await tracker.button('Start an empty song').click();
  return tracker;
}

export async function assertAccessible({ page }, context = 'body') {
  await page.evaluate(`globalThis.axe || (() => { ${axe.source} })()`);
  const { violations } = await page.evaluate(
    (part) => axe.run(part, { resultTypes: ['violations'] }),
    context,
  );
  const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
  assert.deepEqual(
    serious.flatMap(({ id, nodes }) =>
      nodes.slice(0, 3).map(({ html, failureSummary }) => `${id}: ${html} ${failureSummary}`),
    ),
    [],
  );
}
