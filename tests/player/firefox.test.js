// Firefox opens a page that posts its result back. With no sound card it cannot run a live context,
// so the worklet runs in an offline one.

import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { test } from 'node:test';
import { render, toLink } from '../../js/index.js';
import { assertSameSound } from '../support/audio.js';
import { findProgram } from '../support/browser.js';
import { scratchFolder } from '../support/command.js';
import { BUSY_SONG } from '../support/songs.js';
import { buildPage, unpack } from './page.js';

// Everything but the page goes to a proxy that is this test's own server, which refuses it.
const preferences = (port) => ({
  'network.proxy.type': 1,
  'network.proxy.http': '127.0.0.1',
  'network.proxy.http_port': port,
  'network.proxy.ssl': '127.0.0.1',
  'network.proxy.ssl_port': port,
  'network.proxy.failover_direct': false,
  'network.proxy.allow_bypass': false,
  'network.dns.disabled': true,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
});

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
  const server = createServer(async (request, response) => {
    if (request.url === '/result') server.emit('result', await text(request));
    if (!['/index.html', '/page.js'].includes(request.url)) return response.writeHead(404).end();
    response.setHeader(
      'content-type',
      request.url.endsWith('js') ? 'text/javascript' : 'text/html',
    );
    return response.end(readFileSync(join(folder, request.url)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();

  const profile = scratchFolder();
  const lines = Object.entries(preferences(port)).map(
    (pair) => `user_pref(${pair.map((one) => JSON.stringify(one))});\n`,
  );
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const args = [
    '--headless',
    '--no-remote',
    '--profile',
    profile,
    `http://127.0.0.1:${port}/index.html`,
  ];
  const firefox = spawn(findProgram('firefox-esr', 'firefox'), args, {
    stdio: 'ignore',
    detached: true,
    env: { ...process.env, HOME: profile },
  });
  t.after(async () => {
    process.kill(-firefox.pid, 'SIGKILL');
    await once(firefox, 'exit');
    server.close();
    server.closeAllConnections();
  });

  const { channels, mode } = unpack((await once(server, 'result'))[0]);
  assert.equal(mode, 'worklet');
  assertSameSound(channels, (await render(BUSY_SONG, { rate: 48000, seconds: 1 })).channels);
});
