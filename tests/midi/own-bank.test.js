import assert from 'node:assert/strict';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import { load, render } from '../../js/index.js';
import { assertRefused, cents, peak, pitchOf } from '../support/audio.js';
import { BELL, op2, REED, sbi } from '../support/banks.js';
import { kilotone, scratchFolder } from '../support/command.js';
import { BAR, BEAT, DRUMS, denseFile, midiFile, note, notesOf, program } from './files.js';

const SINE = {
  name: 'Sine',
  modulator: [0x21, 63, 0xf0, 15, 0],
  carrier: [0x21, 0, 0xf0, 15, 0],
  connection: 0,
};
const KICK_ENTRY = 129;
// The voices of an OP2 file sound an octave over their key.
const BANK = op2({ 5: { ...SINE, offset: -12 }, [KICK_ENTRY]: { ...SINE, key: 45 } });
const TUNE = midiFile([
  [program(0, 5), ...note(0, BAR, 69), ...note(BAR, 2 * BEAT, 36, 99, DRUMS)],
]);

test("a bank's programs and drums are played at their pitch, and its drums are released", async () => {
  const piece = await load(TUNE, { bank: BANK });
  assert.deepEqual([piece.warnings, piece.song[1][0][3].name], [[], 'Sine']);
  assert.equal(notesOf(piece.song)[1][0].end, 3000);
  const [left] = (await render(piece)).channels;
  for (const [second, hertz] of [
    [0, 440],
    [2, 220],
  ]) {
    const tone = left.subarray(44100 * (second + 0.25), 44100 * (second + 0.75));
    assert.ok(Math.abs(cents(pitchOf(tone, 44100), hertz)) < 3);
  }
});

test('ours stands in for what it lacks, with a warning', async () => {
  const file = midiFile([[program(0, 40), ...note(0, BEAT, 69), ...note(0, 9, 38, 99, DRUMS)]]);
  const { song, warnings } = await load(file, { bank: BANK });
  assert.deepEqual(song, (await load(file)).song);
  assert.match(warnings.join(), /^the bank has nothing for program 40, or for drum key 38/);
});

test('a dense file does not clip on loud, doubled voices', async () => {
  const voice = { ...SINE, connection: 1, modulator: SINE.carrier, second: BELL };
  const { channels } = await render(denseFile(1), { bank: op2(Array(175).fill(voice)) });
  const most = Math.max(...channels.map(peak));
  assert.ok(most > 0.1 && most < 1, `it peaks at ${most}`);
});

test('what is no bank is refused as that', async () => {
  await assertRefused(load(TUNE, { bank: TUNE }), 'unknown-format', /^the bank: expected an SBI/);
  await assertRefused(
    load(TUNE, { bank: BANK.subarray(0, 99) }),
    'truncated',
    /^the bank: byte 99/,
  );
  await assertRefused(load(TUNE, { bank: 'GENMIDI.op2' }), 'option', /a file's bytes/);
});

test('the command takes --bank', () => {
  const cwd = scratchFolder();
  writeFileSync(join(cwd, 'a.mid'), TUNE);
  writeFileSync(join(cwd, 'a.sbi'), sbi(REED));
  assert.equal(
    kilotone(['convert', 'a.mid', '--bank', 'a.sbi', '-o', 'a.json'], { cwd }).status,
    0,
  );
  assert.equal(JSON.parse(readFileSync(join(cwd, 'a.json')))[1][0][3].name, 'Reed');
});
