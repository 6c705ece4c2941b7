import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { convert, load, loadAll } from '../../js/index.js';
import { assertRefused } from '../support/audio.js';
import { soundsDat } from '../support/banks.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { examplePath } from '../support/songs.js';

const example = (name) => JSON.parse(readFileSync(examplePath(`jagex/${name}.json`)));
const filesOf = (names, more) =>
  Promise.all(names.map((name) => convert({ ...example(name), ...more }, 'synth')));
const IDS = [700, 0, 2];
const LATER = await filesOf(['explosion', 'coin', 'creak']);
const OLD = await filesOf(['jump', 'coin', 'alarm'], { layout: 2004 });

test('sounds.dat opens in both layouts, and its effects are named by their ids', async () => {
  for (const effects of [LATER, OLD]) {
    const file = soundsDat(IDS, effects);
    const pieces = await loadAll(file);
    assert.deepEqual(
      pieces.map(({ name, bytes }) => [name, bytes]),
      IDS.map((id, i) => [`${id}`, effects[i]]),
    );
    assert.deepEqual((await load(file, { pick: '0' })).bytes, effects[1]);
    assert.match((await load(file)).warnings.join(), /3 pieces/);
  }
});

test('a sounds.dat that is cut short, damaged or still packed is refused as such', async () => {
  const file = soundsDat(IDS, LATER);
  const name = 'cache/sounds.dat';
  await assertRefused(load(file.subarray(0, -9), { name }), 'truncated', /cut short/);
  await assertRefused(load(file.subarray(3), { name }), 'invalid', /damaged/);
  const packed = Buffer.from('00592d00592d00010de00c5f018882005921314159265359', 'hex');
  await assertRefused(load(packed), 'unsupported', /bzip2: unpack/);
});

test('a folder renders its <id>.dat files, and leaves other .dat files alone', () => {
  const [input, output] = ['cache', 'out'].map((name) => join(scratchFolder(), name));
  mkdirSync(input);
  for (const [i, id] of IDS.entries()) writeFileSync(join(input, `${id}.dat`), LATER[i]);
  writeFileSync(join(input, 'save.dat'), Buffer.alloc(99));
  const { status, stderr } = kilotone(['render', input, '-o', output]);
  assert.equal(status, 0, stderr);
  assert.deepEqual(readdirSync(output).sort(), ['0.wav', '2.wav', '700.wav']);
});
