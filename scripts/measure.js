// node scripts/measure.js bench|size [NAME...]: runs the scripts in that folder, each in a process of
// its own, so that none inherits another's heap or compiled code.

import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

const [group, ...only] = process.argv.slice(2);
const folder = join('scripts', group);
for (const file of readdirSync(folder).sort()) {
  if (only.length && !only.includes(basename(file, '.js'))) continue;
  const { status } = spawnSync(process.execPath, ['--expose-gc', join(folder, file)], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
