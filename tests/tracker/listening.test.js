// The listening page and <kilotone-player>, and the thread on which a stranger's piece is opened.

import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { GET_MEMO } from '../../js/core/abi.js';
import { toLink } from '../../js/index.js';
import { ringingSong } from '../../scripts/large-pieces.js';
import { scratchFolder } from '../support/command.js';
import { sonant } from '../support/songs.js';
import {
  assertAccessible,
  ELEMENT,
  emptySong,
  eventually,
  TRACKER,
  useTracker,
} from '../support/tracker.js';

const openTracker = useTracker();
const folder = scratchFolder();

const TITLE = '</title><img src=x onerror="document.body.remove()">';
const [LOW, HIGH] = [147, 154];
const TONE = sonant({ osc1_oct: 8, osc1_vol: 255, env_sustain: 40000, env_master: 200 });
/** One note for half an hour, and then another, so that no test can wait its way from one to the other. */
const SONG = [
  44100,
  [[TONE, [...Array(56).fill(1), ...Array(56).fill(2)], [LOW, HIGH].map((n) => Array(32).fill(n))]],
  { title: TITLE, author: 'A & B' },
];
const FRAGMENT = await toLink(SONG);
const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true };

const editLink = ({ page }) => page.getByRole('link', { name: 'Edit' });
const storageOf = ({ page }) => page.evaluate('JSON.stringify(localStorage)');

function pageWith(name, html) {
  writeFileSync(join(folder, name), `<!doctype html><meta charset="utf-8">${html}`);
  return pathToFileURL(join(folder, name)).href;
}

test('a shared link plays, seeks and loops, changes nothing, and leads to the editor', async () => {
  const author = await emptySong(openTracker());
  await author.press('q');
  await author.drop('song.json', JSON.stringify(SONG));
  await author.shows('Opened');
  await author.button('Share').click();
  const link = await author.field('Link').inputValue();
  assert.equal(link, `${TRACKER}#listen=${FRAGMENT}`);
  const saved = await storageOf(author);
  assert.match(saved, /147/);

  const visitor = await openTracker({ beside: author, url: link });
  const { page } = visitor;
  await visitor.shows(TITLE);
  await visitor.shows('A & B');
  assert.equal(await page.locator('img, #pattern').count(), 0);
  await visitor.button('Play').click();
  await visitor.hears(LOW);
  const slider = page.getByRole('slider');
  const { width } = await slider.boundingBox();
  await slider.click({ position: { x: 0.75 * width, y: 20 } });
  await visitor.hears(HIGH);
  assert.equal(await page.title(), `${TITLE} · A & B · kilotone`);

  await visitor.press('q Delete Space');
  await visitor.hearsSilence();
  assert.match(await slider.getAttribute('aria-valuetext'), /^4\d:\d\d of 59:4\d$/);
  await visitor.press('End Space');
  await eventually(async () => assert.equal(await slider.getAttribute('aria-valuenow'), '0'));
  await visitor.button('Loop').click();
  await slider.press('End');
  await visitor.button('Play').click();
  await visitor.hears(LOW);
  assert.deepEqual([await storageOf(visitor), page.url()], [saved, link]);

  await editLink(visitor).click();
  await eventually(async () => assert.equal(await visitor.field('Title').inputValue(), TITLE));
  await page.goBack();
  await editLink(visitor).waitFor();
  assert.equal(await storageOf(visitor), saved);
});

test('on a phone any link opens the listening page, but a reload stays in the editor', async () => {
  const phone = await openTracker({ ...PHONE, url: `${TRACKER}#${FRAGMENT}` });
  await editLink(phone).waitFor();
  for (const colorScheme of ['dark', 'light']) {
    await phone.page.emulateMedia({ colorScheme });
    await assertAccessible(phone);
  }
  await editLink(phone).tap();
  await eventually(() => assert.equal(phone.page.url(), `${TRACKER}#${FRAGMENT}`));
  await phone.page.reload();
  await phone.page.locator('#pattern').waitFor();
  await phone.page.goto(`${TRACKER}#${FRAGMENT.slice(0, -6)}`);
  await phone.shows(/link is cut short/);
});

test("Share's snippet plays on any page, and no style passes in or out", async () => {
  const author = await openTracker({ url: `${TRACKER}#${FRAGMENT}` });
  await author.shows('Opened');
  await author.button('Share').click();
  const snippet = await author.field('Snippet').inputValue();
  const url = pageWith(
    'embed.html',
    `<p class="title player">Mine</p><button>Theirs</button>
    <kilotone-player id="other" tracker="javascript:alert(1)"></kilotone-player>
    <script>other.song = new Response('${await toLink([44100, [[TONE, [1], [Array(32).fill(HIGH)]]]])}');
      other.loop = true;</script>
    <template>${snippet.replace('kilotone-player.js', ELEMENT)}</template>`,
  );
  const visitor = await openTracker({ url });
  const { page } = visitor;
  const stylesOf = (selector) =>
    page.locator(selector).evaluateAll((elements) =>
      elements.map((element) => {
        const { color, font, letterSpacing, textTransform, background } = getComputedStyle(element);
        return [color, font, letterSpacing, textTransform, background];
      }),
    );
  const outside = await stylesOf('body > :is(p, button)');
  await page.evaluate(() =>
    document.body.prepend(document.importNode(document.querySelector('template').content, true)),
  );
  await visitor.shows(TITLE);
  await visitor.shows('Untitled song');
  assert.deepEqual(await stylesOf('body > :is(p, button)'), outside);
  const inside = await stylesOf('.card, .card *');
  await page.addStyleTag({
    content: `* { color: red !important; font: italic 40px/3 serif !important; letter-spacing: 9px;
      text-transform: uppercase; background: lime; --pane: red; --text: red; --hue: 0 }`,
  });
  assert.deepEqual(await stylesOf('.card, .card *'), inside);
  assert.equal(await editLink(visitor).count(), 0);

  await visitor.button('Play').first().click();
  await visitor.hears(LOW);
  await visitor.button('Play').click();
  await visitor.hears(HIGH);
  const paused = () => [...document.querySelectorAll('kilotone-player')].map((one) => one.paused);
  assert.deepEqual(await page.evaluate(paused), [true, false]);
  await page.evaluate('other.remove()');
  await visitor.hearsSilence();
});

test('the element plays where a policy forbids workers and styles', async () => {
  const policy = "default-src 'none'; script-src file: data: 'wasm-unsafe-eval'; worker-src 'none'";
  const url = pageWith(
    'strict.html',
    `<meta http-equiv="Content-Security-Policy" content="${policy}"><script src="${ELEMENT}"></script>
    <kilotone-player song="${FRAGMENT}" tracker="${TRACKER}"></kilotone-player>`,
  );
  const { page, button, hears } = await openTracker({ url });
  assert.equal(await editLink({ page }).getAttribute('href'), `${TRACKER}#edit=${FRAGMENT}`);
  assert.equal((await page.locator('.card').boundingBox()).height, 220);
  await button('Play').click();
  await hears(LOW);
});

/** Runs in the page. A memo that a piece has, and that was not given to it, is a trial that was played. */
function countWork(GET_MEMO) {
  const { instantiate } = WebAssembly;
  globalThis.work = { opens: 0, trials: 0, spared: 0 };
  WebAssembly.instantiate = async (module) => {
    const { exports } = await instantiate(module);
    function kt_open(block, size, kind, data, length, settings, count) {
      const given = [...new Float64Array(exports.memory.buffer, settings, 2 * count)];
      const needed = exports.kt_open(block, size, kind, data, length, settings, count);
      const keyAt = (i) => needed && needed <= size && exports.kt_get(block, GET_MEMO, i);
      work.opens++;
      for (let i = 0; keyAt(i); i += 2) work[given.includes(keyAt(i)) ? 'spared' : 'trials']++;
      return needed;
    }
    return { exports: { ...exports, kt_open } };
  };
}

test('the main thread opens no link, and plays no trial, before or after an edit', async () => {
  const script = `(${countWork})(${GET_MEMO})`;
  const fragment = await toLink(ringingSong(1));
  for (const lead of ['listen=', '']) {
    const tracker = await openTracker({ script, url: `${TRACKER}#${lead}${fragment}` });
    const work = () => tracker.page.evaluate('work');
    const sparesTrials = async (action) => {
      const { spared } = await work();
      await action();
      await eventually(async () => assert.ok((await work()).spared > spared));
      assert.equal((await work()).trials, 0);
    };
    await (lead ? editLink(tracker).waitFor() : tracker.shows('Opened'));
    assert.equal((await work()).opens, 0);
    await sparesTrials(() => tracker.press('Space'));
    await tracker.hearsSound();
    if (lead) continue;
    await sparesTrials(async () => {
      await tracker.field('cutoff value').fill('900');
      await tracker.press('Enter');
    });
    await tracker.press('Escape');
    await sparesTrials(() => tracker.press('u'));
  }
});
