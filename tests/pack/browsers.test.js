// Packed scripts as a game ships them: in each browser, and after terser and Roadroller.

import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { Packer } from 'roadroller';
import { minify } from 'terser';
import { pack, render } from '../../js/index.js';
import { rms } from '../support/audio.js';
import { launchChromium, serve } from '../support/browser.js';
import { scratchFolder } from '../support/command.js';
import { resultInFirefox } from '../support/firefox.js';
import { PLAYERS } from '../support/scores.js';
import { examplePath, pattern, sonant } from '../support/songs.js';
import { launchWebKit } from '../support/webkit.js';

const ROWS = [pattern({ 0: 142, 9: 147, 20: 139 })];
const PLAIN = [600, [[sonant({ fx_delay_time: 3, fx_delay_amt: 90 }), [1], ROWS]]];
const MIXED = [600, PLAYERS.map(([instrument]) => [instrument, [1], ROWS]), { swing: 0.1 }];

// The stream's context runs at this rate, and is compared for so many frames.
const STREAM = { rate: 48000, frames: 36000 };

const terse = async (code) => (await minify(code)).code;

async function roadrolled(code) {
  const input = { data: await terse(code), type: 'js', action: 'eval' };
  const { firstLine, secondLine } = new Packer([input], { maxMemoryMB: 10 }).makeDecoder();
  return firstLine + secondLine;
}

const cases = [];
for (const [source, options, shrinkers] of [
  [MIXED, {}, [String, terse, roadrolled]],
  [MIXED, { stream: true }, [terse]],
  [[600, [[{ engine: 'zzfx', shape: 1 }, [1], ROWS]]], {}, [terse, roadrolled]],
  [[600, [[{ engine: 'soundbox' }, [1], ROWS]]], {}, [terse, roadrolled]],
  [readFileSync(examplePath('jagex/coin.synth')), {}, [roadrolled]],
  [readFileSync(examplePath('opl2/chime.opl2')), {}, [roadrolled]],
  [PLAIN, { smallest: true }, [String, roadrolled]],
  [PLAIN, { stream: true }, [String]],
  [PLAIN, { stream: true, target: 'wasm' }, [roadrolled]],
]) {
  const { code } = await pack(source, options);
  const playing = options.stream && {
    rate: STREAM.rate,
    loops: Infinity,
    seconds: STREAM.frames / STREAM.rate,
  };
  const [left] = (await render(source, playing || {})).channels;
  for (const shrink of shrinkers)
    cases.push({ code: await shrink(code), isStream: Boolean(options.stream), left });
}

/** Runs in the page. A stream plays into an offline context, once it has scheduled enough. */
async function measure(scripts, { rate, frames }) {
  const results = [];
  for (const { code, isStream } of scripts) {
    document.head.append(Object.assign(document.createElement('script'), { text: code }));
    const context = new OfflineAudioContext(2, 2 * frames, rate);
    let left;
    if (isStream) {
      let first;
      await new Promise((resolve) => {
        context.createBufferSource = () => {
          const source = new AudioBufferSourceNode(context);
          source.start = (time) => {
            first ??= time;
            AudioBufferSourceNode.prototype.start.call(source, time);
            if (time > first + frames / rate) resolve();
          };
          return source;
        };
        window.node = song(context);
        node.connect(context.destination);
      });
      const start = Math.round(first * rate);
      left = (await context.startRendering()).getChannelData(0).subarray(start, start + frames);
      node.stop();
    } else {
      left = (await song(context)).getChannelData(0);
    }
    window.song = undefined;
    results.push([left.length, Math.sqrt(left.reduce((sum, x) => sum + x * x, 0) / left.length)]);
  }
  return results;
}

const scripts = cases.map(({ code, isStream }) => ({ code, isStream }));
const folder = scratchFolder();
writeFileSync(join(folder, 'index.html'), '<meta charset="utf-8"><script src="page.js"></script>');
const writePage = (more = '') =>
  writeFileSync(
    join(folder, 'page.js'),
    `window.measured = (${measure})(${JSON.stringify(scripts)}, ${JSON.stringify(STREAM)}).catch(String);${more}`,
  );

function assertLevels(results) {
  assert.ok(Array.isArray(results), String(results));
  assert.equal(results.length, cases.length);
  for (const [i, [frames, level]] of results.entries()) {
    assert.equal(frames, cases[i].left.length);
    assert.ok(Math.abs(level / rms(cases[i].left) - 1) < 0.05, `script ${i}: ${level}`);
  }
}

test('packed scripts play in Chromium', async (t) => {
  writePage();
  const browser = await launchChromium();
  t.after(() => browser.close());
  const page = await browser.newPage();
  await page.goto(pathToFileURL(join(folder, 'index.html')).href, { timeout: 0 });
  assertLevels(await page.evaluate('measured'));
});

test('in WebKit', async (t) => {
  writePage();
  const [webkit, { url, server }] = [await launchWebKit(), await serve(folder)];
  t.after(() => webkit.close().finally(() => server.close()));
  await webkit.goto(`${url}index.html`);
  assertLevels(await webkit.evaluate('measured'));
});

test('and in Firefox', { timeout: 300e3 }, async (t) => {
  writePage(
    `measured.then((results) => fetch('result', { method: 'POST', body: JSON.stringify(results) }))`,
  );
  assertLevels(JSON.parse(await resultInFirefox(t, folder)));
});
