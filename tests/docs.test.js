// Runs the examples in the README and the docs, and follows their links.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { test } from 'node:test';
import { CLI, ROOT, scratchFolder } from './support/command.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(ROOT, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

/** A folder like the checkout's root, with the package installed. */
function workplace() {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, 'node_modules'));
  symlinkSync(ROOT, join(cwd, 'node_modules/kilotone'));
  mkdirSync(join(cwd, 'bin'));
  symlinkSync(CLI, join(cwd, 'bin/kilotone'));
  symlinkSync(join(ROOT, 'dist'), join(cwd, 'dist'));
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  return {
    cwd,
    stdio: 'pipe',
    env: { ...process.env, PATH: join(cwd, 'bin') + delimiter + process.env.PATH },
  };
}

const anchorsIn = (text) =>
  [...text.matchAll(/^#+ (.*)/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

for (const page of PAGES) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  const blocks = [...text.matchAll(/^```(.*)\n([^]*?)^```/gm)];
  const commands = blocks
    .flatMap(([, language, code]) => (language === 'sh' ? code.split('\n') : []))
    .filter((line) => /^(kilotone|node dist\/cli\.js) (?!tracker)/.test(line));
  const scripts = blocks.filter(([, language]) => language === 'js').map(([, , code]) => code);

  if (commands.length + scripts.length) {
    test(`the examples in ${page} run`, () => {
      const options = workplace();
      for (const line of commands) execFileSync('sh', ['-ec', line], options);
      for (const code of scripts)
        execFileSync(process.execPath, ['--input-type=module', '-e', code], options);
    });
  }

  test(`the links in ${page} lead somewhere`, () => {
    const prose = text.replace(/^```[^]*?^```|`.*?`/gm, '');
    for (const [link, path, anchor] of prose.matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = path ? join(ROOT, dirname(page), path) : join(ROOT, page);
      assert.ok(existsSync(target), link);
      if (anchor) assert.ok(anchorsIn(readFileSync(target, 'utf8')).includes(anchor), link);
    }
  });
}
