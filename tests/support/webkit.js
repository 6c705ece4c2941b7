// A real WebKit: WebKitGTK's MiniBrowser on a virtual screen, driven over WebDriver.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { eventually, findProgram, PATIENCE_MS } from './browser.js';
import { scratchFolder } from './command.js';

// MiniBrowser is where the driver itself looks for it.
const CAPABILITIES = {
  'webkitgtk:browserOptions': { args: ['--automation', '--autoplay-policy=allow'] },
  timeouts: { script: PATIENCE_MS, implicit: PATIENCE_MS },
};

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

export async function launchWebKit() {
  const port = await freePort();
  const home = scratchFolder();
  const program = [findProgram('WebKitWebDriver'), '--host=127.0.0.1', `--port=${port}`];
  const driver = spawn(findProgram('xvfb-run'), ['--auto-servernum', ...program], {
    detached: true,
    stdio: 'ignore',
    env: {
      PATH: process.env.PATH,
      HOME: home,
      TMPDIR: home,
      NO_AT_BRIDGE: '1',
      WEBKIT_DISABLE_COMPOSITING_MODE: '1',
    },
  });
  const exited = once(driver, 'exit');
  const stop = () => driver.exitCode ?? driver.signalCode ?? process.kill(-driver.pid, 'SIGTERM');
  process.on('exit', stop);

  async function ask(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, {
      method,
      body: JSON.stringify(body),
    });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path}: ${value.error}: ${value.message}`);
    return value;
  }
  let session;
  try {
    await eventually(() => ask('GET', '/status'));
    ({ sessionId: session } = await ask('POST', '/session', {
      capabilities: { alwaysMatch: CAPABILITIES },
    }));
  } catch (error) {
    stop();
    throw error;
  }
  const post = (path, body = {}) => ask('POST', `/session/${session}${path}`, body);

  return {
    goto: (url) => post('/url', { url }),
    /** The value of an expression, or of its promise. */
    async evaluate(expression) {
      const script = `(async () => (${expression}))().then((value) => ({ value }), (error) => ({ failure: String(error) })).then(arguments[0])`;
      const { value, failure } = await post('/execute/async', { script, args: [] });
      if (failure) throw new Error(failure);
      return value;
    },
    /** Waits for an element, and clicks it as a user would. */
    click: (xpath) =>
      eventually(async () => {
        const [id] = Object.values(await post('/element', { using: 'xpath', value: xpath }));
        await post(`/element/${id}/click`);
      }),
    type(keys) {
      const actions = [...keys].flatMap((value) =>
        ['keyDown', 'keyUp'].map((type) => ({ type, value })),
      );
      return post('/actions', { actions: [{ type: 'key', id: 'keyboard', actions }] });
    },
    async close() {
      await ask('DELETE', `/session/${session}`).finally(stop);
      await exited;
    },
  };
}
