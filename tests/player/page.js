// A page with both entries in it, built as a user's bundler would, and ways to record a player.

import assert from 'node:assert/strict';
import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { render } from '../../js/index.js';
import { assertSameSound } from '../support/audio.js';
import { PATIENCE_MS } from '../support/browser.js';
import { ROOT, scratchFolder } from '../support/command.js';
import { BUSY_SONG } from '../support/songs.js';
import { openTap, TAP } from '../support/tap.js';

/** These run in the page. */
const tools = {
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),

  async until(condition) {
    while (!(await condition())) await tools.sleep(5);
  },

  /**
   * A running context and a player in it. `now()` is the context's frame, and `record(from, to)` waits
   * for the player's output between two frames.
   */
  async live(rate, options = {}, entry = kilotone) {
    const context = new AudioContext({ sampleRate: rate });
    await context.audioWorklet.addModule(
      location.protocol === 'file:' ? `data:text/javascript,${encodeURIComponent(TAP)}` : 'tap.js',
    );
    const tap = openTap(context);
    const player = await entry.createPlayer(context, { destination: tap.node, ...options });
    await tools.until(tap.end);
    const now = () => Math.round(context.currentTime * rate);
    async function record(from, to) {
      await tools.until(() => tap.end() >= to);
      return tap.slice(from, to);
    }
    return { context, player, now, record };
  },

  /**
   * Renders what `act` makes a player do. `at(seconds, action)` lets it step in later. `settings` are
   * the context's, but for `entry`, and `worklet: false`, which hides the AudioWorklet.
   */
  async offline(rate, seconds, act, { entry = 'kilotone', worklet = true, ...settings } = {}) {
    const shape = { numberOfChannels: 2, length: seconds * rate, sampleRate: rate };
    const context = new OfflineAudioContext({ ...shape, ...settings });
    if (!worklet) Object.defineProperty(context, 'audioWorklet', { value: undefined });
    const player = await globalThis[entry].createPlayer(context, { meter: true });
    const failures = [];
    const at = (time, action) =>
      context.suspend(time).then(async () => {
        try {
          // Let the player's reports arrive first.
          await player.playEffect([1, []]);
          await action();
        } catch (error) {
          failures.push(error);
        }
        context.resume();
      });
    await act(player, at);
    const buffer = await context.startRendering();
    if (failures.length) throw failures[0];
    return [0, 1].map((channel) => buffer.getChannelData(channel));
  },

  /** Sound crosses to the test as text, which is many times quicker than as numbers. */
  pack(value) {
    const encode = (samples) =>
      btoa(
        Array.from(new Uint8Array(samples.buffer), (byte) => String.fromCharCode(byte)).join(''),
      );
    return JSON.stringify(value, (_, item) =>
      item instanceof Float32Array ? { samples: encode(item.slice()) } : item,
    );
  },
};

export const unpack = (text) =>
  JSON.parse(text ?? 'null', (_, item) =>
    item?.samples
      ? new Float32Array(new Uint8Array(Buffer.from(item.samples, 'base64')).buffer)
      : item,
  );

/** Writes the page, with `script` at its end, to a new folder. */
export function buildPage(script = '') {
  const folder = scratchFolder();
  const methods = Object.entries(tools).map(([name, code]) =>
    `${code}`.startsWith('(') ? `${name}: ${code}` : code,
  );
  buildSync({
    stdin: {
      contents: `import * as kilotone from 'kilotone';
        import * as sonant from 'kilotone/sonant';
        const TAP = ${JSON.stringify(TAP)};
        ${openTap}
        const tools = { ${methods} };
        Object.assign(globalThis, { kilotone, sonant, tools });
        ${script}`,
      resolveDir: ROOT,
    },
    bundle: true,
    minify: true,
    target: 'es2020',
    outfile: join(folder, 'page.js'),
  });
  copyFileSync(join(ROOT, 'dist/worklet.js'), join(folder, 'worklet.js'));
  writeFileSync(join(folder, 'tap.js'), TAP);
  writeFileSync(
    join(folder, 'index.html'),
    '<!doctype html><button>Play</button><script src="page.js"></script>',
  );
  return { folder, fileUrl: pathToFileURL(join(folder, 'index.html')).href };
}

/** Opens a page and returns a function that runs code in it. */
export async function openPage(browser, url) {
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(url);
  const run = async (code, ...args) =>
    unpack(await page.evaluate(`(${code})(...${JSON.stringify(args)}).then(tools.pack)`));
  return Object.assign(run, { page });
}

/** Plays half a second, with a bad song in the middle of it. Runs in the page. */
export async function capture(song, rate, options, entry) {
  const { context, player, now, record } = await tools.live(rate, options, globalThis[entry]);
  const start = now();
  await player.play(song);
  const refusal = await player.play([0, []]).catch((error) => [error.name, error.code]);
  await tools.until(() => player.position > 0.8);
  const channels = await record(start, now());
  context.close();
  return { channels, refusal, mode: player.mode };
}

/** Music that starts as soon as it can starts with a block. */
export async function assertCaptured({ channels, refusal }, rate) {
  const expected = (await render(BUSY_SONG, { rate, seconds: 0.5 })).channels;
  const onset = (samples) => samples.findIndex((x) => Math.abs(x) > 1e-3);
  const start = onset(channels[0]) - onset(expected[0]);
  assertSameSound(
    channels.map((one) => one.subarray(start, start + rate / 2)),
    expected,
  );
  assert.deepEqual(refusal, ['KilotoneError', 'invalid']);
}
