// The ways in which a game gets the player onto a page.

import assert from 'node:assert/strict';
import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { after, test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { launchChromium, PATIENCE_MS, serve } from '../support/browser.js';
import { ROOT, scratchFolder } from '../support/command.js';
import { BUSY_SONG } from '../support/songs.js';

const browser = await launchChromium();
after(() => browser.close());

/** Opens a page that makes a global `player`, and waits until that plays. */
async function modeOfPlayer(url) {
  const page = await browser.newPage();
  page.setDefaultTimeout(PATIENCE_MS);
  const failed = new Promise((_, reject) => page.on('pageerror', reject));
  const playing = page
    .goto(url)
    .then(() => page.waitForFunction(() => globalThis.player?.position > 0));
  await Promise.race([failed, playing]);
  return page.evaluate('player.mode').finally(() => page.close());
}

for (const name of ['kilotone.global.js', 'sonant.global.js']) {
  test(`${name} plays from a classic script on a page from file://`, async () => {
    const folder = scratchFolder();
    copyFileSync(fileURLToPath(import.meta.resolve(`kilotone/${name}`)), join(folder, name));
    writeFileSync(
      join(folder, 'index.html'),
      `<script src="${name}"></script><script>
        kilotone.createPlayer(new AudioContext()).then((made) => (player = made).play(${JSON.stringify(BUSY_SONG)}));
      </script>`,
    );
    assert.equal(await modeOfPlayer(pathToFileURL(join(folder, 'index.html')).href), 'worklet');
  });
}

test("the manual's recipe for a strict policy works in a Vite build", async () => {
  const manual = readFileSync(join(ROOT, 'docs/player.md'), 'utf8');
  const [, recipe] = /```js browser\n([^`]*import workletUrl[^`]*)```/.exec(manual);
  const [, policy] = /^Content-Security-Policy: (.*)/m.exec(manual);
  const root = scratchFolder();
  mkdirSync(join(root, 'node_modules'));
  symlinkSync(ROOT, join(root, 'node_modules/kilotone'));
  writeFileSync(join(root, 'index.html'), '<script type="module" src="./game.js"></script>');
  writeFileSync(
    join(root, 'game.js'),
    `${recipe}(globalThis.player = player).play(${JSON.stringify(BUSY_SONG)});`,
  );
  const { build } = await import('vite');
  await build({ root, configFile: false, logLevel: 'error' });
  const { url } = await serve(join(root, 'dist'), { 'content-security-policy': policy });
  assert.equal(await modeOfPlayer(`${url}index.html`), 'worklet');
});
