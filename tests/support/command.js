import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const CLI = join(ROOT, 'dist/cli.js');

/** A new folder, removed when the tests of this file end. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'kilotone-'));
  process.setMaxListeners(0).on('exit', () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs the built command. `bytes` is its standard output, and `stdout` the same as text. */
export function kilotone(args, options = {}) {
  const run = spawnSync(process.execPath, [CLI, ...args], { maxBuffer: 2 ** 30, ...options });
  return {
    status: run.status,
    bytes: run.stdout,
    stdout: `${run.stdout}`,
    stderr: `${run.stderr}`,
  };
}
