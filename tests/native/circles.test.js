import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { ROOT } from '../support/command.js';

// What other files can use: functions and tables that are not static, and a header's inline ones.
// clang-format starts just such definitions in column 1.
const DEFINITION = /^(?!typedef|extern|enum)(\w[\w *]*?)(\w+)(?:\([^;{]*\) \{|\[\w*\] =)/gm;

/** For each file of some folders, the others whose definitions it names. */
function usesIn(folders) {
  const files = folders.flatMap((folder) =>
    readdirSync(join(ROOT, 'wasm', folder)).map((name) => {
      const path = `${folder}/${name}`;
      const code = readFileSync(join(ROOT, 'wasm', path), 'utf8').replace(/\/\/.*/g, '');
      const isShared = ([, type]) => name.endsWith('.h') || !/^(static|KT_INLINE)/.test(type);
      const defined = [...code.matchAll(DEFINITION)].filter(isShared).map((match) => match[2]);
      // A header's prototypes use nothing.
      const used = new Set(code.replace(/^\w[^;{}]*;$/gm, '').match(/\w+/g));
      return { path, defined, used };
    }),
  );
  const usedBy = (file) =>
    files.filter((other) => other !== file && other.defined.some((name) => file.used.has(name)));
  return new Map(files.map((file) => [file.path, usedBy(file).map(({ path }) => path)]));
}

test('the files of the OPL2 and of Retro do not call each other in circles', () => {
  const uses = usesIn(['opl2', 'retro']);
  assert.ok(uses.get('retro/script.c').includes('retro/operations.c'), 'no calls are found');
  const follow = (path, trail) => {
    assert.ok(!trail.includes(path), [...trail, path].join(' calls '));
    for (const next of uses.get(path)) follow(next, [...trail, path]);
  };
  for (const path of uses.keys()) follow(path, []);
});
