// Imports run one way between folders, and a user's bundle gets only what it uses.

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { ROOT } from './support/command.js';

const read = (path) => readFileSync(`${ROOT}/${path}`, 'utf8');
const filesIn = (top, pattern) =>
  readdirSync(`${ROOT}/${top}`, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => `${top}/${name.replaceAll('\\', '/')}`);

const IMPORT = /^(?:import|export)\b[^;'`(]*'(\.[^']*)';/gm;
const TYPE_IMPORT = /(?:@import [^']*|import\()'(\.[^']*)'/g;

/** Pairs of a file and one that it imports. */
const importsIn = (top, pattern) =>
  filesIn(top, /\.js$/).flatMap((file) =>
    [...read(file).matchAll(pattern)].map(([, path]) => [
      file,
      posix.join(posix.dirname(file), path),
    ]),
  );

const includes = filesIn('wasm', /\.[ch]$/).flatMap((file) =>
  [...read(file).matchAll(/^#include "(.*)"/gm)].map(([, path]) => [file, `wasm/${path}`]),
);

/** The folder under the top one, or '' for a file that lies loose. */
const folderOf = (path) => (path.split('/').length > 2 ? path.split('/')[1] : '');

/** Folders in one group do not know each other. */
function assertOneWay(pairs, order) {
  const layerOf = (path) => {
    const layer = order.findIndex((group) => group.split(' ').includes(folderOf(path)));
    assert.notEqual(layer, -1, `${path} is in no folder of the layout`);
    return layer;
  };
  assert.ok(pairs.length > 50);
  const wrong = pairs.filter(
    ([from, to]) => folderOf(from) !== folderOf(to) && layerOf(to) >= layerOf(from),
  );
  assert.deepEqual(wrong, []);
}

test('in js/, a folder imports only from those before it, types included', () => {
  const order = ['base', 'core', 'song', 'engines', 'link midi', 'api', 'player pack', 'cli', ''];
  assertOneWay([...importsIn('js', IMPORT), ...importsIn('js', TYPE_IMPORT)], order);
  assert.deepEqual(
    importsIn('js', IMPORT).filter(([, to]) => !to.startsWith('js/')),
    [],
  );
});

test('in web/ too, and the model knows no DOM', () => {
  const order = [
    'model',
    'platform',
    'widgets',
    'engines listening',
    'views',
    'dialogs',
    'input',
    '',
  ];
  assertOneWay(
    importsIn('web', IMPORT).filter(([, to]) => to.startsWith('web/')),
    order,
  );
  for (const file of filesIn('web/model', /\.js$/))
    assert.doesNotMatch(read(file), /\b(document|window|navigator)\.\w/, file);
});

test('no file imports itself by way of others', () => {
  const pairs = [...importsIn('js', IMPORT), ...importsIn('web', IMPORT), ...includes];
  const cleared = new Set();
  function visit(file, path) {
    assert.ok(!path.includes(file), [...path, file].join(' > '));
    if (cleared.has(file)) return;
    for (const [from, to] of pairs) if (from === file) visit(to, [...path, file]);
    cleared.add(file);
  }
  for (const [file] of pairs) visit(file, []);
});

test("an engine's folder is reached only through its registry", () => {
  const engineOf = (path) => /^\w+\/engines\/(\w+)\//.exec(path)?.[1];
  const isAllowed = (from, to) =>
    engineOf(from) === engineOf(to) ||
    from === `${to.split('/')[0]}/engines/index.js` ||
    // The entries export some engines' own functions, and Retro writes OPL2 logs.
    /^js\/\w+\.js$/.test(from) ||
    (engineOf(from) === 'retro' && engineOf(to) === 'opl2');
  const pairs = [...importsIn('js', IMPORT), ...importsIn('web', IMPORT)];
  assert.deepEqual(
    pairs.filter(([from, to]) => engineOf(to) && !isAllowed(from, to)),
    [],
  );
});

test('in wasm/, core/ includes no other folder, and song/ no engine', () => {
  const allowed = { core: ['core', ''], song: ['core', 'song', ''] };
  assert.deepEqual(
    includes.filter(([from, to]) => allowed[folderOf(from)]?.includes(folderOf(to)) === false),
    [],
  );
  assert.ok(includes.every(([, to]) => existsSync(`${ROOT}/${to}`)));
});

async function bundleOf(name, entry) {
  const { outputFiles } = await build({
    stdin: { contents: `export { ${name} } from './${entry}';`, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    minify: true,
    legalComments: 'none',
    write: false,
  });
  return outputFiles[0].text;
}

/** A stretch of each thing that the build embeds, by which it is found in a bundle. */
const sampleOf = (name) => /[\w+/]{60}/.exec(read(`build/embedded/${name}.js`).slice(2000))[0];
const MARKS = {
  core: sampleOf('full'),
  packer: sampleOf('pack-sonant'),
  worklet: 'registerProcessor',
  formats: 'git-lfs',
  'WAV writer': '4 GiB',
};

for (const entry of ['js/index.js', 'dist/kilotone.js']) {
  test(`from ${entry}, toWav takes under 3 kB, and works`, async () => {
    const bundle = await bundleOf('toWav', entry);
    assert.ok(gzipSync(bundle).length < 3000, `${gzipSync(bundle).length} bytes`);
    const { toWav } = await import(`data:text/javascript,${encodeURIComponent(bundle)}`);
    assert.equal(toWav({ rate: 8000, channels: [new Float32Array(4)] }).length, 52);
  });

  test(`from ${entry}, no import drags in what it does not use`, async () => {
    for (const [name, expected] of Object.entries({
      KilotoneError: [],
      toWav: ['WAV writer'],
      synthdefControls: ['core'],
      'load, loadAll, render, stream, info, convert, toLink, renderBuffer': ['core', 'formats'],
      createPlayer: ['core', 'worklet', 'formats'],
      pack: ['core', 'packer', 'formats'],
    })) {
      const bundle = await bundleOf(name, entry);
      const held = Object.keys(MARKS).filter((thing) => bundle.includes(MARKS[thing]));
      assert.deepEqual(held, expected, name);
    }
  });
}

test('the entries do nothing by being imported', async () => {
  for (const entry of ['dist/kilotone.js', 'dist/sonant.js'])
    assert.ok((await bundleOf('KilotoneError', entry)).length < 300, entry);
});
