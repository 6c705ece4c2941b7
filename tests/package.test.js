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
    `import { convert, createPlayer, KilotoneError, load, type Piece, render, stream, toWav } from 'kilotone';
    import type { Effect, ErrorCode, Options, PlayerOptions, PlayOptions } from 'kilotone';
    import * as small from 'kilotone/sonant';
    const piece: Piece = await load('text', { name: 'a' });
    const samples: Float32Array = (await render(piece, { rate: 48000 })).channels[0];
    const frames: number = (await stream(piece)).read([samples]);
    (await (await createPlayer(new AudioContext())).playEffect(piece)).release();
    (await small.createPlayer(new AudioContext())).volume = frames;
    new Blob([await convert(fetch('song.json'), 'json'), toWav(await render(piece, {} satisfies Options))]);
    const player = await createPlayer(new AudioContext(), { meter: true } satisfies PlayerOptions);
    const effect: Effect = await player.playEffect(piece, { pan: 1, fade: 1 } satisfies PlayOptions);
    player.node.gain.value = 1;
    player.addEventListener('beat', ({ time }) => effect.stop({ fade: time }));
    player.addEventListener('error', ({ error }) => error.code satisfies ErrorCode & small.ErrorCode);
    player.addEventListener('ended', { handleEvent() {} }, { capture: true });
    player satisfies EventTarget;
    // @ts-expect-error
    player.addEventListener('ended', ({ row }) => row);
    // @ts-expect-error
    await render(piece, { rate: 'fast' });
    // @ts-expect-error
    new KilotoneError('no such code', '');`,
  );
  const options = ['--strict', '--noEmit', '--module', 'nodenext', '--target', 'es2022', 'use.ts'];
  run(project, join(ROOT, 'node_modules/.bin/tsc'), ...options);

  // A project for Node has no DOM library.
  writeFileSync(
    join(project, 'use.ts'),
    `import { render, toWav } from 'kilotone';
    import * as small from 'kilotone/sonant';
    export const lengths: number[] = [toWav(await render('text')).length, (await small.render([])).rate];`,
  );
  const nodeTypes = ['--types', 'node', '--typeRoots', join(ROOT, 'node_modules/@types')];
  for (const types of [[], nodeTypes])
    run(project, join(ROOT, 'node_modules/.bin/tsc'), '--lib', 'es2022', ...types, ...options);

  for (const name of ['tracker.html', 'kilotone.h', 'worklet.js', 'kilotone-player.js']) {
    const path = run(project, process.execPath, '-p', `require.resolve('kilotone/${name}')`);
    assert.deepEqual(readFileSync(path.trim()), readFileSync(join(ROOT, 'dist', name)));
  }
  // A page that is rendered on a server imports the element there too.
  run(project, process.execPath, '-e', `import('kilotone/kilotone-player.js')`);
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
