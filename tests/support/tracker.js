// The built tracker in a real Chromium, opened from file://, and what a user can see and hear of it.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, afterEach, before } from 'node:test';
import { setTimeout } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { load } from '../../js/index.js';
import { amplitudeAt, noteHertz, peak } from './audio.js';
import { launchChromium } from './browser.js';
import { ROOT } from './command.js';

export const TRACKER = pathToFileURL(join(ROOT, 'dist/tracker.html')).href;

const PATIENCE_MS = 30_000;

/** Runs in the page: whatever goes to the speakers also goes to `heard()`. */
function tapSpeakers() {
  const { connect } = AudioNode.prototype;
  globalThis.heard = () => ({ rate: 44100, samples: [0] });
  AudioNode.prototype.connect = function (target, ...rest) {
    if (target instanceof AudioDestinationNode) {
      const tap = connect.call(this, new AnalyserNode(this.context, { fftSize: 8192 }));
      const samples = new Float32Array(tap.fftSize);
      globalThis.heard = () => {
        tap.getFloatTimeDomainData(samples);
        return { rate: tap.context.sampleRate, samples: samples.join() };
      };
    }
    return connect.call(this, target, ...rest);
  };
}

/** Tries a check until it passes. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await setTimeout(40)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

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

  shows = (text) => this.page.getByText(text).filter({ visible: true }).first().waitFor();

  /** Waits until the song in the address passes the check. */
  hasInAddress = (check) =>
    eventually(async () => check((await load(await this.page.evaluate('location.href'))).song));

  async #sound() {
    const { rate, samples } = await this.page.evaluate('heard()');
    return { rate, samples: `${samples}`.split(',').map(Number) };
  }

  /** Waits for a note's pitch to stand out from the semitones beside it. */
  hears = (note) =>
    eventually(async () => {
      const { rate, samples } = await this.#sound();
      const [below, level, above] = [-1, 0, 1].map((by) =>
        amplitudeAt(samples, rate, noteHertz(note + by)),
      );
      assert.ok(level > 0.005 && level > 2 * Math.max(below, above), `note ${note} is not heard`);
    });

  hearsSound = () =>
    eventually(async () => assert.ok(peak((await this.#sound()).samples) > 0.02, 'it is silent'));
  hearsSilence = () =>
    eventually(async () => assert.ok(peak((await this.#sound()).samples) < 1e-4, 'it sounds'));

  /** Through the Open dialog, or the one that is open. A file is a path, or a name and a buffer. */
  async choose(file) {
    if (!(await this.page.locator('dialog').count())) await this.button('Open').click();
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
  async download(format) {
    if (!(await this.page.locator('dialog').count())) await this.button('Export').click();
    await this.page.getByRole('radio', { name: format, exact: true }).check();
    const [file] = await Promise.all([
      this.page.waitForEvent('download'),
      this.button('Download').click(),
    ]);
    const bytes = readFileSync(await file.path());
    await this.button('Close').click();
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
        request.url().startsWith(TRACKER) ||
        faults.push(request.url()),
    );
    await page.addInitScript(tapSpeakers);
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
