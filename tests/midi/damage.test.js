import assert from 'node:assert/strict';
import { test } from 'node:test';
import { convert, KilotoneError, load } from '../../js/index.js';
import { mutate, randomNumbers } from '../fuzz/mutation.js';
import { assertRefused } from '../support/audio.js';
import { BEAT, chunk, header, midiFile, midiSeeds, note, notesOf, times, track } from './files.js';

const scale = (channel) => times(4, (i) => note(BEAT * i, 100, 60 + i, 100, channel));
const WHOLE = midiFile([scale(0), scale(1)]);
const SECOND = WHOLE.lastIndexOf('MTrk');

function changed(at, ...bytes) {
  const copy = Buffer.from(WHOLE);
  copy.set(bytes, at);
  return copy;
}

async function assertPlays(file, counts, warning) {
  const { song, warnings } = await load(file);
  assert.deepEqual(
    notesOf(song).map(({ length }) => length),
    counts,
  );
  assert.equal(warnings.length, warning ? 1 : 0, warnings[0]);
  if (warning) assert.match(warnings[0], warning);
}

test('what the standard allows, or players do, needs no warning', async () => {
  const [first, second] = [0, 1].map((channel) => track(scale(channel)));
  await assertPlays(Buffer.concat([header(2), first, chunk('XFIH', [1, 2]), second]), [4, 4]);
  await assertPlays(Buffer.concat([WHOLE, Buffer.alloc(50, 0x1a)]), [4, 4]);
  await assertPlays(Buffer.concat([chunk('MThd', [0, 0, 0, 1, 0, 96, 7, 7]), first]), [4]);
  const running = [0, 0x90, 60, 99, 0, 0xff, 0x7f, 0, 0x80, 0x80, 0x80, 96, 60, 0, 0, 62, 99];
  await assertPlays(Buffer.concat([header(1), chunk('MTrk', running)]), [2]);
  await assertPlays(midiFile([[]]), []);
});

test('a damaged file plays as far as it can', async () => {
  await assertPlays(
    WHOLE.subarray(0, SECOND + 22),
    [4, 2],
    /damaged.*byte 83: track 2 is cut short/,
  );
  await assertPlays(WHOLE.subarray(0, SECOND), [4], /byte 61: it ends after 1 of its 2 tracks/);
  await assertPlays(changed(21, 9), [4, 4], /byte 18: track 1 has 39 bytes, and not the 9 stated/);
  await assertPlays(changed(18, 0x7f), [4, 4], /byte 18: track 1 has 39 bytes/);
  await assertPlays(changed(21, WHOLE.length - 22), [4, 4], /byte 18: track 1 has 39 bytes/);
  await assertPlays(changed(14, 0), [4], /byte 14: expected a track/);
  await assertPlays(changed(23, 0x10), [4], /byte 23: an event in track 1 has no status/);
  await assertPlays(changed(25, 200), [4, 4], /byte 25: a value in track 1 is over 127/);
  await assertPlays(changed(30, 255, 255, 255, 255), [1, 4], /byte 30: .* over four bytes/);
  await assertPlays(midiFile([[[0, 0xf2, 1, 1], ...scale(0)]]), [4], /byte 23: .* stray status f2/);
});

test('one with nothing to play is refused with the byte and the cause', async () => {
  await assertRefused(load(WHOLE.subarray(0, 10)), 'truncated', /^byte 10: the MIDI header is cut/);
  await assertRefused(load(WHOLE.subarray(0, 24)), 'truncated', /^byte 24: track 1 is cut short/);
  await assertRefused(load(changed(9, 7)), 'unsupported', /^byte 8: the MIDI format is 7/);
  await assertRefused(load(changed(12, 0, 0)), 'invalid', /^byte 12: the time division is 0/);
  await assertRefused(
    load(changed(0, 1), { name: 'a.mid' }),
    'invalid',
    /^a.mid: byte 0: expected MThd/,
  );
});

test('whatever the damage, the song is valid and can be written, or the refusal has a byte', async () => {
  const below = randomNumbers(7);
  const seeds = midiSeeds();
  let played = 0;
  for (let i = 0; i < 200; i++) {
    const file = mutate(mutate(seeds[below(seeds.length)], below), below);
    try {
      await load(await convert(await load(file, { grid: i % 3 ? undefined : 3 }), 'mid'));
      played++;
    } catch (error) {
      assert.ok(error instanceof KilotoneError, error.stack);
      if (file.indexOf('MThd') === 0) assert.match(error.message, /^byte \d+: /);
    }
  }
  assert.ok(played > 100);
});
