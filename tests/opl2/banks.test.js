import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { generalMidiVoices } from '../../js/engines/opl2/banks/index.js';
import { convert, load, loadAll, render } from '../../js/index.js';
import { assertRefused, assertSameSound } from '../support/audio.js';
import { BELL, bnk, ibk, op2, opli, REED, sbi, wopl } from '../support/banks.js';

const operator = (text) => {
  const names = 'amp fscale wave attack decay sustain release suse escale rscale amod fmod';
  return Object.fromEntries(names.split(' ').map((name, i) => [name, Number(text.split(' ')[i])]));
};
// Worked out from the registers in support/banks.js and the table in docs/opl2.md.
const REED_LAYER = {
  Feedback: 5,
  Network: 1,
  operators: [operator('45 10 1 1 12 11 8 1 0 2 1 0'), operator('59 1 2 2 13 14 6 1 1 1 0 1')],
};
const BELL_LAYER = {
  Feedback: 0,
  Network: 0,
  operators: [operator('54 12 0 0 11 0 10 0 0 3 0 0'), operator('63 2 3 0 12 8 9 0 0 0 0 0')],
};
const voice = (layer, more) => ({ engine: 'opl2', ...layer, ...more });
const instrumentIn = async (file, pick) => (await load(file, { pick })).instrument;

test('every format gives the same voices, by name and by number', async () => {
  const atPitch = [BELL, REED].map((one) => ({ ...one, offset: -12 }));
  for (const file of [
    ibk([BELL, REED]),
    op2(atPitch),
    ...[1, 2, 3].map((version) => wopl([[BELL, REED]], [], { version })),
    bnk([REED, BELL]),
    bnk([REED, BELL], { isHmi: true }),
  ]) {
    assert.deepEqual(
      (await loadAll(file)).map(({ name, instrument, warnings }) => [name, instrument, warnings]),
      [
        ['Bell', voice(BELL_LAYER), []],
        ['Reed', voice(REED_LAYER), []],
      ],
    );
    for (const pick of ['Reed', 1])
      assert.deepEqual(await instrumentIn(file, pick), voice(REED_LAYER));
  }
  const rubbish = sbi(REED).fill(0x20, 47);
  for (const file of [sbi(REED), sbi(REED, 'SBI\x1d').subarray(0, 47), rubbish, opli(REED)]) {
    const { instrument, warnings } = await load(file);
    assert.deepEqual([instrument, warnings], [voice(REED_LAYER), []]);
  }
});

test('blank slots are left out, and keep the numbers of the others', async () => {
  for (const file of [ibk({ 33: REED }), wopl([{ 33: REED }], [])]) {
    assert.deepEqual(await instrumentIn(file, 33), voice(REED_LAYER));
    assert.deepEqual(await instrumentIn(file), voice(REED_LAYER));
    assert.equal((await loadAll(file)).length, 1);
    await assert.rejects(load(file, { pick: 32 }), /32/);
  }
  await assertRefused(load(ibk([])), 'empty', /no instrument/);
});

test('a transposed voice sounds as the plain one does at that note', async () => {
  const [expected] = (await render(sbi(REED), { note: 140 })).channels;
  const lower = { ...REED, offset: -7 };
  const fixed = { ...REED, key: 140 - 75 };
  for (const file of [
    sbi(lower),
    opli(lower),
    op2([{ ...REED, offset: -19 }]),
    sbi(fixed),
    opli(fixed, 1),
    opli({ ...fixed, flags: 0x40 }),
    op2([{ ...REED, key: 140 - 75 - 12, offset: 5 }]),
  ]) {
    assertSameSound([(await render(file)).channels[0]], [expected]);
  }
});

test('a second voice keeps its own transposition and its detune', async () => {
  const second = { ...BELL_LAYER, transpose: 13, detune: -25 };
  const both = (offset) => ({
    ...REED,
    offset,
    detune: 48,
    second: { ...BELL, offset: offset + 12 },
  });
  for (const file of [op2([both(-12)]), opli(both(0))]) {
    const { instrument, warnings } = await load(file);
    assert.deepEqual([instrument, warnings], [voice(REED_LAYER, { second }), []]);
  }
});

test("a drum's operator goes where the chip sounds it", async () => {
  const [modulator, carrier] = REED_LAYER.operators;
  for (const [file, drum, role, sounding] of [
    [sbi({ ...REED, drum: 2 }), 'snare', 1, modulator],
    [sbi({ ...REED, drum: 3 }), 'tom', 0, modulator],
    [bnk([{ ...REED, drum: 4 }]), 'cymbal', 1, modulator],
    [bnk([{ ...REED, drum: 1 }]), 'bass', 1, carrier],
    [opli({ ...REED, drum: 2 }), 'snare', 1, carrier],
    [opli({ ...REED, drum: 5 }), 'hihat', 0, modulator],
  ]) {
    const instrument = await instrumentIn(file);
    assert.deepEqual([instrument.drum, instrument.operators[role]], [drum, sounding]);
  }
});

test("a bank's depths are kept, and what needs an OPL3 gets a warning", async () => {
  for (const depths of [1, 2]) {
    const { operators } = await instrumentIn(wopl([[REED]], [], { depths }));
    assert.deepEqual([operators[0].amod, operators[1].fmod], [3 - depths, depths]);
  }
  for (const [file, warning] of [
    [sbi(REED, '4OP\x1a'), /four operators/],
    [opli({ ...REED, flags: 1 }), /four operators/],
    [sbi({ ...REED, carrier: REED.carrier.with(4, 6) }), /OPL3's waves/],
  ]) {
    const { instrument, warnings } = await load(file);
    assert.deepEqual(instrument, voice(REED_LAYER));
    assert.match(warnings.join(), warning);
  }
});

test('voices by General MIDI program, and drums by key', async () => {
  const summary = (file) =>
    Object.values(generalMidiVoices(file)).map((list) => {
      assert.equal(list.length, 128);
      return list.flatMap((one, i) => (one ? `${i} ${one.name} ${one.instrument.fixedNote}` : []));
    });
  const drum = { ...BELL, key: 40 };
  assert.deepEqual(summary(op2({ 5: REED, 128: drum, 174: BELL })), [
    ['5 Reed undefined'],
    ['35 Bell 115', '81 Bell 135'],
  ]);
  assert.deepEqual(summary(wopl([{ number: 8, 0: BELL }, { 5: REED }], [{ 36: drum, 50: REED }])), [
    ['5 Reed undefined'],
    ['36 Bell 115', '50 Reed 125'],
  ]);
  assert.deepEqual(summary(ibk({ 5: REED })), [['5 Reed undefined'], []]);
  assert.deepEqual(summary(ibk({ 36: drum })), [[], ['36 Bell 115']]);
  assert.equal(summary(sbi(REED))[0].length, 128);
  assert.equal(summary(bnk([REED, ...Array(127).fill(BELL)]))[0][0], '0 Reed undefined');
  assert.throws(() => generalMidiVoices(bnk([REED])), /order of General MIDI/);
  assert.throws(() => generalMidiVoices(new Uint8Array(99)), /expected an SBI/);
});

test('an SBI file that is written again has the same voice and name', async () => {
  const registers = fc.array(fc.nat(255), { minLength: 5, maxLength: 5 });
  const sounding = registers.map((one) => one.with(2, one[2] | 0x10));
  const anyVoice = fc.record({
    name: fc.constant('Reed'),
    modulator: sounding,
    carrier: sounding,
    connection: fc.nat(255),
    drum: fc.nat(5),
    offset: fc.integer({ min: -127, max: 127 }),
    key: fc.nat(127),
  });
  for (const one of fc.sample(anyVoice, { seed: 52, numRuns: 30 })) {
    const piece = await load(sbi(one), { pick: 0 });
    const file = await convert(piece, 'sbi');
    assert.deepEqual([file.length, await instrumentIn(file, 'Reed')], [52, piece.instrument]);
    assert.doesNotMatch(piece.warnings.join(), /SBI/);
  }
  const plain = { ...BELL, name: '', modulator: BELL.modulator.with(0, 15) };
  assert.deepEqual(Buffer.from(await convert(voice(BELL_LAYER), 'sbi')), sbi(plain));
});

test('what an SBI file cannot hold gets a warning', async () => {
  const piece = await load({ engine: 'opl2', detune: 9, second: {}, operators: [{ fmod: 2 }] });
  await convert(piece, 'sbi');
  assert.match(piece.warnings.join(), /second voice.*detune.*deep/);
});

test('a file that is cut short, or of a later version, is refused', async () => {
  for (const file of [
    sbi(REED),
    ibk([REED]),
    op2([REED]),
    opli(REED),
    wopl([[REED]], []),
    bnk([REED]),
  ]) {
    for (const length of [19, file.length - 6])
      await assertRefused(load(file.subarray(0, length)), 'truncated', /^byte \d+: .* cut short/);
  }
  await assertRefused(load(wopl([], [], { version: 4 })), 'unsupported', /version is 4/);
});
