// The package as users get it: installed outside the checkout, with Node alone.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { pathToFileURL } from 'node:url';
import { ROOT, scratchFolder } from './support/command.js';
import { sonant } from './support/songs.js';

const run = (cwd, program, ...args) =>
  execFileSync(program, args, { cwd, encoding: 'utf8', stdio: 'pipe' });

function installAndUse(specifier) {
  const project = scratchFolder();
  writeFileSync(join(project, 'package.json'), '{"type": "module"}');
  writeFileSync(join(project, 'blip.json'), JSON.stringify(sonant()));
  run(project, 'npm', 'install', '--offline', '--no-audit', '--no-fund', specifier);
  assert.deepEqual(
    readdirSync(join(project, 'node_modules')).filter((name) => name[0] !== '.'),
    ['kilotone'],
  );

  run(project, 'node_modules/.bin/kilotone', 'render', 'blip.json', '-o', 'blip.wav');
  assert.equal(readFileSync(join(project, 'blip.wav')).length, 44 + 4 * 7050);
  for (const entry of ['kilotone', 'kilotone/sonant']) {
    const script = `import { render } from '${entry}'; console.log((await render([${sonant()}])).channels[0].length)`;
    assert.equal(run(project, process.execPath, '--input-type=module', '-e', script), '7050\n');
  }
  return project;
}

test('there is no script for npm to run', () => {
  assert.equal(JSON.parse(readFileSync(join(ROOT, 'package.json'))).scripts, undefined);
});

test('installed from npm pack, with types', () => {
  const folder = scratchFolder();
  run(ROOT, 'npm', 'pack', '--pack-destination', folder);
  const project = installAndUse(join(folder, readdirSync(folder)[0]));
  writeFileSync(
    join(project, 'use.ts'),
    `import { createPlayer, KilotoneError, load, type Piece, render, stream } from 'kilotone';
    import * as small from 'kilotone/sonant';
    const piece: Piece = await load('text', { name: 'a' });
    const samples: Float32Array = (await render(piece, { rate: 48000 })).channels[0];
    const frames: number = (await stream(piece)).read([samples]);
    (await (await createPlayer(new AudioContext())).playEffect(piece)).release();
    (await small.createPlayer(new AudioContext())).volume = frames;
    // @ts-expect-error
    await render(piece, { rate: 'fast' });
    // @ts-expect-error
    new KilotoneError('no such code', '');`,
  );
  const options = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', 'use.ts'];
  run(project, join(ROOT, 'node_modules/.bin/tsc'), ...options);
});

test('installed from a git URL', () => {
  const repository = scratchFolder();
  for (const name of ['dist', 'package.json', '.gitignore'])
    cpSync(join(ROOT, name), join(repository, name), { recursive: true });
  const git = (...args) =>
    run(repository, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.org', ...args);
  git('init');
  git('add', '.');
  git('commit', '-m', 'Release');
  installAndUse(`git+${pathToFileURL(repository)}`);
});
