// Files of several named pieces, in the library and in the command.

import assert from 'node:assert/strict';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { searchText } from '../../js/base/search.js';
import { convert, info, load, loadAll, pack, render, toLink, toWav } from '../../js/index.js';
import { assertRefused } from '../support/audio.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { ar, defFile, play } from '../support/defs.js';
import { BUSY_SONG, sonant } from '../support/songs.js';

const [JUMP, COIN, HIT] = [6, 7, 8].map((octave) => sonant({ osc1_oct: octave }));
const GAME = `
  const level = [${Array(20).fill(1).fill(0, 3)}], state = [0, []], palette = [${Array(40).fill(9)}];
  export const jump: Effect = [${JUMP}];
  const sounds = { 'big coin': { instrument: [${COIN}], note: 160 }, gain: 0.5 };
  this.theme = synth.song(${JSON.stringify(BUSY_SONG)})
  play([${HIT}]);
`;
const NAMES = ['jump', 'big coin', 'theme', '3'];

const namesIn = async (source) => (await loadAll(source)).map(({ name }) => name);

test('a program stands for its song, and the warning names the rest', async () => {
  const { song, warnings } = await load(GAME);
  assert.deepEqual(song, BUSY_SONG);
  assert.deepEqual(warnings, [
    'it holds 4 pieces, and only theme is used; pick another of jump, big coin, 3',
  ]);
});

test('a piece is picked by its name, or else by its number', async () => {
  const all = await loadAll(GAME);
  assert.deepEqual(
    all.map(({ name }) => name),
    NAMES,
  );
  assert.deepEqual(
    all.map(({ instrument }) => instrument),
    [JUMP, COIN, undefined, HIT],
  );
  for (const [number, piece] of all.entries()) {
    assert.deepEqual(piece.warnings, []);
    for (const pick of [piece.name, number, String(number)])
      assert.deepEqual(await load(GAME, { pick }), piece);
  }
  const numbered = `({ 1: [${JUMP}], 0: [${COIN}] })`;
  assert.deepEqual((await load(`x = { a: [${HIT}], 0: [${COIN}] }`, { pick: 0 })).instrument, COIN);
  assert.deepEqual((await load(numbered, { pick: 1 })).instrument, JUMP);
  await assertRefused(load(GAME, { pick: 'boom' }), 'option', /no piece "boom"; it has jump, big/);
  await assertRefused(load(BUSY_SONG, { pick: 1 }), 'option', /no piece 1/);
});

test('every function takes pick', async () => {
  const pick = 'big coin';
  const piece = await load(GAME, { pick });
  assert.deepEqual(await render(GAME, { pick }), await render(piece));
  for (const use of [info, toLink, pack])
    assert.deepEqual(await use(GAME, { pick }), await use(piece));
  assert.equal(await convert(GAME, 'js', { pick }), await convert(piece, 'js'));
});

test('namesakes are told apart by their numbers', async () => {
  const list = `const steps = [[${JUMP}], [${COIN}], [${HIT}]];`;
  assert.deepEqual(await namesIn(list), ['steps', 'steps-1', 'steps-2']);
  const functions = `class A { hop() { f([${JUMP}]) } }\nfunction ding(): void { f([${COIN}]) }`;
  assert.deepEqual(await namesIn(functions), ['hop', 'ding']);
});

test("a song's own instruments are not listed, but can be picked by name", async () => {
  const text = `const lead = [${JUMP}], song = [5513, [[lead, [1], [[140]]]]], hit = [${HIT}]`;
  assert.deepEqual(await namesIn(text), ['song', 'hit']);
  assert.deepEqual((await load(text, { pick: 'lead' })).instrument, JUMP);
});

test('a damaged piece is refused when it is picked, and left out of all with a warning', async () => {
  const text = `a = [${JUMP}]; b = [${sonant({ fx_delay_amt: 300 })}]; c = [${HIT}]`;
  await assertRefused(
    load(text, { name: 'x.js', pick: 'b' }),
    'invalid',
    /^x.js: b: .*fx_delay_amt/,
  );
  const [a, c] = await loadAll(text, { name: 'x.js' });
  assert.match(a.warnings.join(), /^left out b: .*fx_delay_amt/);
  assert.equal(c.name, 'c');
});

test('a name stands only for data that is written out, and cannot be multiplied without end', async () => {
  const mapped = 'const notes = [140].map(up); s = [5513, [[[], [1], [notes]]]]';
  await assertRefused(load(mapped), 'invalid', /`notes\]*` at line 1/);
  const doubling = Array.from({ length: 60 }, (_, i) => `a${i + 1} = [...a${i}, ...a${i}];`);
  await assertRefused(load(`a0 = ['x']; ${doubling.join('')}`), 'unknown-format', /expected/);
});

test('a list knows the functions that receive it', () => {
  const found = [];
  const text =
    'a = [1]; f(...a); g.apply(void 0, [2]); b = new S([3]); c: h(4, void 0, -5); k([6])';
  searchText(
    text,
    ({ value, callees }) => typeof value[0] === 'number' && found.push([value, `${callees}`]),
  );
  assert.deepEqual(found, [
    [[1], 'f'],
    [[2], 'g'],
    [[3], 'S'],
    [[4, null, -5], 'h'],
    [[6], 'k'],
  ]);
});

const tone = (name, hertz) => ({ name, units: [play(0, ar.SinOsc(hertz, 0))] });
const DEFS = [tone('low', 200), tone('../high', 900)];

test('each def of a file is a piece, which holds that def alone', async () => {
  for (const version of [1, 2]) {
    const file = defFile(DEFS, version);
    const pieces = await loadAll(file);
    assert.deepEqual(
      pieces.map(({ name, bytes }) => [name, bytes]),
      DEFS.map((def) => [def.name, defFile(def, version)]),
    );
    const whole = await load(file);
    assert.deepEqual(whole.bytes, file);
    assert.match(whole.warnings.join(), /only low is used; pick another of \.\.\/high/);
    assert.deepEqual((await load(file, { def: 'low' })).warnings, []);
  }
});

function folderWithGame() {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'game.js'), GAME);
  writeFileSync(join(cwd, 'defs.scsyndef'), defFile(DEFS));
  return { cwd, run: (line) => kilotone(line.split(' '), { cwd }) };
}

test('info --all lists them', () => {
  const { run } = folderWithGame();
  assert.match(
    run('info game.js --all').stdout,
    /^ {2}1 {2}big coin {2}sonant instrument {2}[\d.]+ s$/m,
  );
  const listed = JSON.parse(run('info game.js --all --json').stdout);
  assert.deepEqual(
    listed.map(({ number, name }) => [number, name]),
    [...NAMES.entries()],
  );
  assert.equal(run('info game.js --all --pick 0').status, 2);
});

test('render --all fills a folder, and no name leads out of it', async () => {
  const { cwd, run } = folderWithGame();
  assert.equal(run('render game.js --all -o one').status, 0);
  for (const pick of NAMES) {
    const wav = Buffer.from(toWav(await render(GAME, { pick })));
    assert.ok(wav.equals(readFileSync(join(cwd, 'one', `${pick}.wav`))), pick);
  }
  assert.equal(run('render defs.scsyndef --all --seconds 0.1 -o two').status, 0);
  assert.deepEqual(readdirSync(join(cwd, 'two')).sort(), ['_high.wav', 'low.wav']);
});

test('pack --all prints the indices, and a module exports them', async () => {
  const { cwd, run } = folderWithGame();
  const { stdout } = run('pack game.js --all --module --name jump -o out.mjs');
  assert.equal(stdout, '  0  jump_0\n  1  big_coin\n  2  theme\n  3  _3\n');
  const { jump, default: _, ...indices } = await import(join(cwd, 'out.mjs'));
  assert.deepEqual(indices, { jump_0: 0, big_coin: 1, theme: 2, _3: 3 });
  const createBuffer = (_channels, length) => ({
    length,
    getChannelData: () => new Float32Array(length),
  });
  assert.equal(jump({ createBuffer }, indices.theme).length, (await info(BUSY_SONG)).frames);
  const { code } = await pack(GAME, { all: true, module: true, name: 'jump' });
  assert.equal(code, readFileSync(join(cwd, 'out.mjs'), 'utf8'));
});

test('info, pack and render warn of a piece with no length or no sound', async () => {
  const { cwd, run } = folderWithGame();
  for (const [source, warning] of [
    [[5513, []], /it has no length/],
    [sonant({ env_master: 0 }), /it makes no sound/],
  ]) {
    assert.match((await info(source)).warnings.join(), warning);
    assert.match((await pack(source)).warnings.join(), warning);
    writeFileSync(join(cwd, 'x.json'), JSON.stringify(source));
    for (const line of ['info x.json', 'pack x.json -o x.js', 'render x.json -o x.wav'])
      assert.match(run(line).stderr, warning);
  }
  assert.deepEqual((await info(JUMP)).warnings, []);
});
