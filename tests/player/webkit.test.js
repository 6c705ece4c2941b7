// The library, the player and the tracker in WebKit, all from file://. One browser serves them all.

import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { load, pack, render, toLink, toWav } from '../../js/index.js';
import { assertSameSound } from '../support/audio.js';
import { eventually } from '../support/browser.js';
import { PIECES } from '../support/pieces.js';
import { BUSY_SONG } from '../support/songs.js';
import { SPEAKERS, TRACKER } from '../support/tracker.js';
import { launchWebKit } from '../support/webkit.js';
import { assertCaptured, buildPage, capture, unpack } from './page.js';

const webkit = await launchWebKit();
after(() => webkit.close());
const { fileUrl } = buildPage();

async function run(code, ...args) {
  await webkit.goto(fileUrl);
  return unpack(await webkit.evaluate(`(${code})(...${JSON.stringify(args)}).then(tools.pack)`));
}

test('in WebKit, every kind of piece opens from its link and renders as in Node', async () => {
  const links = await Promise.all(Object.values(PIECES).map((piece) => toLink(piece)));
  const options = { seconds: 0.2, rate: 22050 };
  const sounds = await run(
    async (links, options) => {
      const sounds = [];
      for (const link of links)
        sounds.push((await kilotone.render(await kilotone.toLink(link), options)).channels);
      return sounds;
    },
    links,
    options,
  );
  for (const [i, link] of links.entries())
    assertSameSound(sounds[i], (await render(link, options)).channels);
});

for (const [rate, entry] of [
  [44100, 'kilotone'],
  [48000, 'sonant'],
]) {
  test(`in WebKit, the live worklet's output equals a render: ${entry} at ${rate} Hz`, async () => {
    const result = await run(capture, BUSY_SONG, rate, {}, entry);
    assert.equal(result.mode, 'worklet');
    await assertCaptured(result, rate);
  });
}

test('in WebKit, the live player tells of rows, ends an effect, and stops with its context', async () => {
  const result = await run(async (song) => {
    const context = new AudioContext();
    const player = await kilotone.createPlayer(context);
    const rows = [];
    player.addEventListener('row', ({ row }) => rows.push(row));
    await player.play(song, { loop: true, range: [0, 4], fade: 0.1 });
    await (await player.playEffect(song[1][0][0], { pitch: 4, pan: 1 })).ended;
    await tools.until(() => rows.length >= 6);
    const { ended } = await player.playEffect(song, { loop: true });
    context.close();
    await ended;
    return [rows.slice(0, 6), player.state];
  }, BUSY_SONG);
  assert.deepEqual(result, [[0, 1, 2, 3, 0, 1], 'stopped']);
});

test('in WebKit, an offline context renders the song, with a worklet and without', async () => {
  for (const worklet of [true, false]) {
    const channels = await run(
      async (song, worklet) =>
        tools.offline(48000, 1.5, (player) => player.play(song), { worklet }),
      BUSY_SONG,
      worklet,
    );
    assertSameSound(channels, (await render(BUSY_SONG, { rate: 48000, seconds: 1.5 })).channels);
  }
});

test('in WebKit, the tracker plays, links, packs and exports', async () => {
  const holds = (expression) =>
    eventually(async () => assert.ok(await webkit.evaluate(expression), expression));
  const click = (name) =>
    webkit.click(
      `//*[self::button or self::label][normalize-space() = "${name}" or @aria-label = "${name}"]`,
    );
  async function download(format) {
    await click(format);
    await webkit.evaluate('delete globalThis.saved');
    await click('Download');
    await holds('Boolean(globalThis.saved)');
    const text = await webkit.evaluate(`new Promise((resolve) => {
      const reader = new FileReader();
      reader.onloadend = () => resolve(reader.result ?? String(reader.error));
      reader.readAsDataURL(saved);
    })`);
    assert.match(text, /^data:/);
    return Buffer.from(text.split(',')[1], 'base64');
  }

  await webkit.goto(TRACKER);
  // WebDriver cannot reach a download, so the file is taken on its way there.
  await webkit.evaluate(`(() => {
    ${SPEAKERS.script}
    const { createObjectURL } = URL;
    let latest;
    URL.createObjectURL = (blob) => createObjectURL((latest = blob));
    HTMLAnchorElement.prototype.click = () => (globalThis.saved = latest);
  })()`);
  await click('Start an empty song');
  await holds('document.activeElement.id === "pattern"');
  await webkit.type('qet');
  const song = await eventually(async () => {
    const { song } = await load(await webkit.evaluate('location.href'));
    assert.deepEqual(song[1][0][2][0].slice(0, 4), [147, 151, 154, 0]);
    return song;
  });
  await holds(SPEAKERS.silence);
  await webkit.type(' ');
  await holds('Boolean(document.querySelector("#sequence .playing"))');
  await holds(SPEAKERS.sound);
  await webkit.type(' ');
  await holds(SPEAKERS.silence);

  await holds('/Packed \\d/.test(document.body.textContent)');
  await click('Export');
  assert.ok((await download('WAV')).equals(toWav(await render(song))));
  assert.equal(`${await download('Packed script')}`, (await pack(song)).code);
});
