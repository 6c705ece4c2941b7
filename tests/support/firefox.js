// A real Firefox. It opens a page, which posts its result back.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { findProgram } from './browser.js';
import { scratchFolder } from './command.js';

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

/** What the folder's index.html and page.js post to `result`. The test's end closes the browser. */
export async function resultInFirefox(t, folder) {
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

  return (await once(server, 'result'))[0];
}
