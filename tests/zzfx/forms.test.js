// Effects and songs as games have them.

import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load, loadAll } from '../../js/index.js';
import { assertRefused } from '../support/audio.js';

const LIST = '[1.2,,523,.02,,,1]';
const EFFECT = { engine: 'zzfx', volume: 1.2, frequency: 523, attack: 0.02, shape: 1 };
const PARTS = '[[,0,220,,.3]],[[[,,12,,15,,]]],[0],140';
const SONANT = '[7,,,,192,2,7,,,,192,2,,100,2e3,6e3,192]';
const JSFXR = '[0,,0.2,,0.3,0.4,,0.2,,,,,,0.3,,,,,1,,,0.1,,0.5]';

const namesIn = async (text) => (await loadAll(text)).map(({ name }) => name);

test('an effect is found however it is written', async () => {
  for (const source of [
    LIST,
    [1.2, undefined, 523, 0.02, null, null, 1],
    `zzfx(...${LIST}); // coin`,
    'zzfx(1.2, undefined, 523, 0.02, 0, .1, 1)',
    'zzfxP(zzfxG(1.2,void 0,523,2e-2,0,.1,1))',
    `z.apply(void 0,${LIST})`,
    't&&z(1.2,.05,523,.02,0,.1,1,1,0,0,0),c.arc(.5,.5,20,0,7)',
    `const coin = new Sound(${LIST});`,
    `export const coin: (number | undefined)[] = ${LIST} as const;`,
    `zzfx=(...t)=>zzfxP(zzfxG(...t)); const lanes = [120, 240, 360], s = {coin: ${LIST}};`,
  ]) {
    const { instrument, warnings } = await load(source);
    assert.deepEqual([instrument, warnings], [EFFECT, []], String(source));
  }
});

test('a song is found however it is written', async () => {
  const { song } = await load(`[${PARTS}]`);
  for (const text of [
    `export default [${PARTS}];`,
    `zzfxP(...zzfxM(${PARTS}))`,
    `zzfxP(...zzfxM(...[${PARTS}]))`,
    `p(...m(${PARTS}))`,
    'const lead = [,0,220,,.3], bars = [[[,,12,,15,,]]]; zzfxM([lead], bars, [0], 140)',
    '[[[null,0,220,null,0.3]],[[[null,null,12,null,15,null]]],[0],140]',
  ]) {
    const pieces = await loadAll(text);
    assert.deepEqual(
      pieces.map((piece) => piece.song),
      [song],
      text,
    );
  }
});

test('pieces go by their names and their order, and a song stands for its file', async () => {
  const text = `const coin = ${LIST}, bass = ${SONANT}, theme = [${PARTS}]; zzfx(...[,,99])`;
  assert.deepEqual(await namesIn(text), ['coin', 'bass', 'theme', '3']);
  assert.equal((await load(text)).kind, 'song');
  assert.equal((await load(text, { pick: 3 })).instrument.frequency, 99);
  assert.ok(Array.isArray((await load(`a = ${LIST}; b = ${SONANT}`)).instrument));
  assert.deepEqual(await namesIn(`[${LIST}, ${LIST}]`), ['0', '1']);
});

test('a damaged effect in a set keeps its number, and is refused with its cause', async () => {
  for (const bad of ['NaN', '"high"', 'pitch * 2']) {
    const [damaged, last] = [`[.5,,${bad},.02,,.3]`, '[.5,,99]'];
    for (const text of [
      `[${damaged}, ${LIST}, ${last}]`,
      `s = {a: ${damaged}, b: ${LIST}, c: ${last}}`,
    ]) {
      assert.equal((await load(text, { pick: 2 })).instrument.frequency, 99);
      assert.equal((await load(text)).instrument.frequency, 523);
      await assert.rejects(load(text, { pick: 0 }), /frequency/);
    }
  }
  assert.deepEqual(await namesIn(`at = [x, .5, 20]; coin = ${LIST}`), ['coin']);
});

test("an array that is Sonant's stays so, unless it is said to be ZzFX", async () => {
  const both = '[1,0,331,0,1,1,1,1,0,0,0,0,0,0,6,0,1]';
  assert.ok(Array.isArray((await load(both)).instrument));
  assert.equal((await load(both, { as: 'zzfx' })).instrument.engine, 'zzfx');
  assert.equal((await load(`zzfx(...${both})`)).instrument.engine, 'zzfx');
  assert.equal((await load('[1,0,443]', { as: 'zzfx' })).instrument.frequency, 443);
  await assertRefused(load('[1,0,443]'), 'unknown-format', /expected/);
  await assertRefused(load(LIST, { as: 'sonant' }), 'unknown-format', /expected/);
  await assertRefused(load(LIST, { as: 'zfx' }), 'option', /one of .*zzfx/);
});

test('jsfxr is refused by name', async () => {
  for (const text of [
    `jsfxr(${JSFXR})`,
    '{"wave_type": 1, "p_base_freq": 0.3}',
    'https://sfxr.me/#1111abc',
  ])
    await assertRefused(load(text), 'unsupported', /jsfxr/);
  const pieces = await loadAll(`old = ${JSFXR}; coin = ${LIST}`);
  assert.match(pieces[0].warnings.join(), /left out old: .*jsfxr/);
});

test('a computed value is named, and doubts get warnings', async () => {
  await assertRefused(load('zzfx(1, .05, pitch * 2, .01)'), 'invalid', /frequency is `pitch \* 2/);
  assert.match((await load('zzfx(1,.1,400,.5,.1,0,0,0,0)')).warnings.join(), /April 2020/);
  assert.match((await load(`zzfx(${Array(22).fill(0.1)})`)).warnings.join(), /21 values/);
});
