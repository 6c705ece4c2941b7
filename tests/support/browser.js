// A real Chromium, found on PATH or named by CHROMIUM, and a static server for it.

import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { delimiter, extname, join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { chromium } from 'playwright-core';

const TYPES = { '.html': 'text/html', '.js': 'text/javascript' };

export const PATIENCE_MS = 90_000;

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

export function findProgram(...names) {
  const paths = process.env.PATH.split(delimiter).flatMap((dir) =>
    names.map((name) => join(dir, name)),
  );
  const found = paths.find(existsSync);
  if (!found) throw new Error(`${names[0]} is not on PATH; \`make setup\` says how to install it`);
  return found;
}

export const AUTOPLAY = '--autoplay-policy=no-user-gesture-required';

export function launchChromium(args = [AUTOPLAY]) {
  const executablePath =
    process.env.CHROMIUM ?? findProgram('chromium', 'chromium-browser', 'google-chrome');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic', ...args] });
}

/** Serves a folder on the loopback address. */
export async function serve(folder, headers = {}) {
  const server = createServer(async (request, response) => {
    const path = join(folder, new URL(request.url, 'http://localhost').pathname);
    const body = await readFile(path).catch(() => undefined);
    response.writeHead(body ? 200 : 404, {
      'content-type': TYPES[extname(path)] ?? 'text/plain',
      ...headers,
    });
    response.end(body);
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}/`, server };
}
