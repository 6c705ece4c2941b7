import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { kilotone, scratchFolder } from '../support/command.js';
import { eventually } from '../support/tracker.js';

test('`kilotone tracker` prints where the page is, and hands it to the browser', async () => {
  const BROWSER = join(scratchFolder(), 'browser');
  writeFileSync(BROWSER, '#!/bin/sh\necho "$1" > "$0.opened"\n', { mode: 0o755 });
  const { status, stdout } = kilotone(['tracker'], { env: { BROWSER } });
  assert.equal(status, 0);
  assert.match(readFileSync(stdout.trim(), 'utf8'), /<title>kilotone tracker/);
  await eventually(() => assert.equal(readFileSync(`${BROWSER}.opened`, 'utf8'), stdout));
});

test('with no browser to be had, it still prints the path', () => {
  const { status, stdout, stderr } = kilotone(['tracker'], {
    env: { BROWSER: join(scratchFolder(), 'none') },
  });
  assert.deepEqual([status, stderr], [0, '']);
  assert.match(stdout, /tracker\.html\n$/);
});
