import assert from 'node:assert/strict';
import { test } from 'node:test';
import { load } from '../../js/index.js';
import { assertRefused } from '../support/audio.js';
import { channelOf, compile, instrument, PLAIN, pitchBits, pitchIn, script } from './scripts.js';

const LONGEST = 2 ** 31 - 1;

const notes = (count, times, voice = PLAIN) => `${times} ${voice} x n\n`.repeat(count);
const keyDowns = ({ states }) => states.flatMap(({ keyed }) => keyed);
const warningsOf = async (body, rate) => (await load(script(body, rate))).warnings;

test('the defaults', async () => {
  const { rate, cycles, at } = await compile(`0 3 2 ${PLAIN} x n`, 70);
  assert.deepEqual([rate, cycles], [70, 3]);
  const expected = [0x21, 0x21, 0, 0, 0x77, 0x77, 0x77, 0x77, 0, 0, 0x43, 0x32, 0];
  assert.deepEqual(channelOf(at(1), 0), expected);
  assert.deepEqual(channelOf(at(2), 0), expected.with(11, 0x12));
  assert.deepEqual([at(0)[0x01], at(0)[0x08], at(0)[0xbd]], [0x20, 0, 0]);
});

test('every parameter reaches its bits', async () => {
  const voice = instrument({
    channel: { F: 117824, Feedback: 5, Network: 0 },
    op0: { amod: 1, suse: 0, fscale: 11, rscale: 1, amp: 60, attack: 0, decay: 1, wave: 2 },
    op1: { fmod: 1, escale: 1, fscale: 12, rscale: 2, amp: 0, sustain: 15, release: 2, wave: 3 },
  });
  const { at } = await compile(`dict "_kspl" 1 m "_avib" 1 m end global 0 3 2 ${voice} x n`);
  const pitch = pitchBits(117824);
  assert.deepEqual(channelOf(at(0), 0), [
    ...[0x8c, 0x7f, 0x83, 0x7f, 0xfe, 0x77, 0x77, 0x0d, 2, 3],
    ...[pitch & 255, 0x20 | (pitch >> 8), 0x0b],
  ]);
  assert.deepEqual([at(0)[0x08], at(0)[0xbd]], [0x40, 0x80]);
});

test('every F has its block and f_num', async () => {
  const { states } = await compile(`1 0 sgraph 117825 0 117825 1 ramp end @g
    0 117825 1 ${instrument({ channel: { F: '=g' } })} x n`);
  for (let F = 0, i = 0; F <= 117824; F++) {
    if (states[i + 1]?.cycle === F) i++;
    assert.equal(pitchIn(states[i].registers, 0), pitchBits(F), `F is ${F}`);
  }
});

test('the rhythm section is loaded whenever rhythm mode is on', async () => {
  const section = [1, 2, 3].map((wave) => instrument({ op0: { wave }, op1: { amp: '=g' } }));
  const { at } = await compile(`0 0 sgraph 60 0 60 1 ramp end @g ${section.join(' ')} pseudo
    2 4 1 0 r  3 4 2 4 r  ${notes(9, '7 5 4')}  12 3 2 2 r`);
  const modes = Array.from({ length: 15 }, (_, cycle) => at(cycle)[0xbd]);
  assert.deepEqual(modes, [0, 0, 0x30, 0x21, 0x21, 0x20, 0x20, 0, 0, 0, 0, 0, 0x24, 0x24, 0x20]);
  for (const cycle of [2, 6, 12, 14]) {
    const held = [6, 7, 8].map((channel) => channelOf(at(cycle), channel));
    assert.deepEqual(
      held.map((bytes) => [bytes[8], 63 - bytes[3], bytes[11] & 0x20]),
      [1, 2, 3].map((wave) => [wave, cycle, 0]),
    );
  }
});

test('a global parameter follows its graph between events', async () => {
  const { at } = await compile(`0 0 4 graph 3 0 plane 1 1 plane end @g
    dict "_csm" =g m "_fvib" =g m end global ${notes(1, '20 2 1')}`);
  const seen = [2, 3, 4, 7].map((cycle) => at(cycle)[0x08] | at(cycle)[0xbd]);
  assert.deepEqual(seen, [0, 0xc0, 0, 0xc0]);
});

test('depth 2 lasts for the reserved time, and a 1 beside it draws one warning', async () => {
  const deep = notes(1, '2 4 1', instrument({ op0: { fmod: 2 } }));
  const drums = `x ${instrument({ op1: { amod: 2 } })} x pseudo 8 2 1 0 r\n`;
  const shallow = (times) => notes(1, times, instrument({ op1: { fmod: 1 } }));
  const apart = deep + drums + shallow('6 9 1');
  const { at } = await compile(apart);
  const depths = [1, 2, 5, 6, 8, 9, 10].map((cycle) => at(cycle)[0xbd] >> 6);
  assert.deepEqual(depths, [0, 1, 1, 0, 2, 2, 0]);
  assert.deepEqual(await warningsOf(apart), []);
  const [warning, ...more] = await warningsOf(deep + shallow('3 9 1'));
  assert.match(warning, /^cycle 3: fmod is 1 on line 4 and 2 on line 3, .* both sound deep$/);
  assert.deepEqual(more, []);
});

test('a cycle with more writes than the chip can take draws a warning', async () => {
  const chords = notes(9, '5 2 1') + notes(9, '7 2 1', instrument({ op0: { wave: 1 } }));
  const { writes } = (await compile(chords)).states[1];
  const fastest = Math.floor(1e6 / 26.3 / writes);
  assert.deepEqual(await warningsOf(chords, fastest), []);
  const [warning, ...more] = await warningsOf(chords, fastest + 1);
  assert.match(warning, new RegExp(`^cycle 5: ${writes} writes .* real OPL2 .* ${writes - 1} `));
  assert.deepEqual(more, []);
  assert.deepEqual(await warningsOf(notes(1, '0 2 1'), 1024), []);
});

test('a note takes the channel with the fewest writes, then the one released first', async () => {
  const [a, b] = [1, 2].map((wave) => instrument({ op0: { wave } }));
  const swapped = [a, b, b, a].map((voice, i) => notes(1, `${10 * (i >> 1) + i} 5 2`, voice));
  assert.deepEqual(keyDowns(await compile(swapped.join(''))), [0, 1, 1, 0]);
  const rested = ['0 9 8', '1 8 2', '2 7 4', '9 2 1'].map((times) => notes(1, times));
  assert.deepEqual(keyDowns(await compile(rested.join(''))), [0, 1, 2, 1]);
});

test('notes make way for later ones that run into the drums', async () => {
  const output = await compile(`${notes(6, '0 10 9')}${notes(3, '1 30 29')}20 2 1 0 r`);
  assert.ok(output.states[1].keyed.every((channel) => channel < 6));
  assert.equal(new Set(keyDowns(output)).size, 9);
});

test('a capacity error gives the first cycle at fault and its lines', async () => {
  const refuses = (body, pattern) => assertRefused(load(script(body)), 'invalid', pattern);
  await refuses(
    notes(10, '50 9 1') + notes(1, '0 5 1') + notes(9, '1 9 1'),
    /^cycle 1: there are more than 9 melodic events at once; .* lines 13, 14, .*, 22$/,
  );
  await refuses(
    `${notes(7, '5 9 1')}13 2 1 0 r`,
    /^cycle 13: .* more than 6 .* lines 3, 4, 5, 6, 7, 8, 9; rhythm events on lines 10$/,
  );
  await refuses('8 2 1 4 r\n0 9 1 4 r', /^cycle 8: the hi-hat has two .* on lines 4 and 3$/);
  await refuses(
    `0 2 1 0 r\n${notes(4, '0 20 1')}${notes(3, '10 20 1')}25 2 1 0 r\n${notes(10, '90 2 1')}`,
    /^cycle 10: no assignment .* lines 4, 5, 6, 7, 8, 9, 10; .* cycle 25, on line 11$/,
  );
  await refuses(notes(5000, '0 2 1'), /^cycle 0: .*, 22 and more$/);
});

const under = (graph) => `${graph} @g 0 ${LONGEST} 1 ${instrument({ op1: { amp: '=g' } })} x n`;

test('the longest waits, planes and ramps have only the writes that change something', async () => {
  const late = await compile(notes(1, `${LONGEST} ${LONGEST} 1`));
  assert.equal(late.cycles, 2 * LONGEST);
  assert.deepEqual(
    late.states.map(({ cycle }) => cycle),
    [0, LONGEST, LONGEST + 1],
  );
  const plane = await compile(under('0 9 sgraph 2000000000 50 plane end'));
  assert.deepEqual([plane.at(2e9 - 1)[0x43], plane.at(2e9)[0x43]], [13, 54]);
  const ramp = await compile(
    under('0 0 sgraph 2048000000 0 131072 1 ramp end 1 2048 0 0 63 gderive'),
  );
  assert.deepEqual(
    ramp.states.slice(2).map(({ cycle }) => cycle),
    Array.from({ length: 64 }, (_, i) => 32e6 * (i + 1)),
  );
});

test('a loop that changes nothing is not followed, and an endless one meets a limit', async () => {
  const trill = '1 0 2 graph 1 40 plane 1 50 plane end';
  assert.equal((await compile(under(`${trill} 1 1 0 0 30 gderive`))).states.length, 2);
  const deep = `${trill} ${'1 1 0 0 63 gderive '.repeat(64)}`;
  await assertRefused(load(script(under(deep))), 'limit', /^line 3: .* 16000000 graph readings$/);
});

test('an instrument inherits through 20,000 ancestors, each with its name', async () => {
  const heirs = Array.from({ length: 20000 }, (_, i) => `=i${i} x x x instr @i${i + 1}`);
  const founder = instrument({ op1: { wave: 3 } });
  const { at } = await compile(`${founder} @i0 ${heirs.join('\n')} 0 2 1 =i20000 x n`);
  assert.equal(at(0)[0xe3], 3);
});
