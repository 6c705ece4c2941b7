// Firefox opens a page that posts its result back. With no sound card it cannot run a live context,
// so the worklet runs in an offline one.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { render, toLink } from '../../js/index.js';
import { assertSameSound } from '../support/audio.js';
import { resultInFirefox } from '../support/firefox.js';
import { BUSY_SONG } from '../support/songs.js';
import { buildPage, unpack } from './page.js';

test('in Firefox, a link plays through the worklet as it renders', {
  timeout: 180e3,
}, async (t) => {
  const { folder } = buildPage(`(async () => {
    let mode;
    const channels = await tools.offline(48000, 1, (player) => {
      mode = player.mode;
      return player.play('${await toLink(BUSY_SONG)}');
    });
    return { channels, mode };
  })().catch((error) => ({ mode: String(error) })).then((result) => fetch('result', { method: 'POST', body: tools.pack(result) }));`);
  const { channels, mode } = unpack(await resultInFirefox(t, folder));
  assert.equal(mode, 'worklet');
  assertSameSound(channels, (await render(BUSY_SONG, { rate: 48000, seconds: 1 })).channels);
});
