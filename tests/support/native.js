// Runs the C natively, under ASan and UBSan; for `make check`, without them.

import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jobFor } from '../../js/api/render.js';
import { ROOT, scratchFolder } from './command.js';

const PROGRAM = join(ROOT, 'build', process.env.NATIVE_BUILD ?? 'sanitized', 'render');
const REFUSED = 3;
const file = join(scratchFolder(), 'piece');

/** Fails on any finding. Returns { bytes } or { refusal }. */
export function runNative({ kind, data, settings = [] }, { frames = 2 ** 30, format = -1 } = {}) {
  writeFileSync(file, data);
  const args = [file, kind, frames, format, ...settings].map(String);
  const run = spawnSync(PROGRAM, args, { maxBuffer: 2 ** 30 });
  if (run.status === REFUSED) return { refusal: `${run.stderr}`.trim() };
  assert.equal(run.status, 0, `${run.error ?? run.stderr}`);
  return { bytes: new Uint8Array(run.stdout) };
}

/** The channels of a piece, to compare with those of `render`. */
export async function renderNative(source, channelCount, options = {}, frames = undefined) {
  const { bytes, refusal } = runNative(await jobFor(source, options), { frames });
  assert.equal(refusal, undefined);
  const samples = new Float32Array(bytes.buffer);
  return Array.from({ length: channelCount }, (_, channel) =>
    samples.filter((_, i) => i % channelCount === channel),
  );
}
