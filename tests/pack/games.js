// What the tests of packed ZzFX and SoundBox share.

import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { pack, render } from '../../js/index.js';
import { peak, snr } from '../support/audio.js';
import { CORPUS } from '../support/corpus.js';
import { playPacked } from '../support/packed.js';

export const sizeOf = (text) => deflateRawSync(text, { level: 9 }).length;

/** Whether a script has the player that goes by rows, and not by blocks. */
export const goesByRows = (code) => !code.includes('function*');

/** Packs some pieces as one script, checks each against `render`, and returns the script. */
export async function checkedScript(sources, decibels, options = {}) {
  const { code } = await pack(sources, { ...options, target: 'js' });
  for (const [i, source] of sources.entries()) {
    const actual = (await playPacked(code, i)).channels;
    const expected = (await render(source, options)).channels;
    const lengthsOf = (channels) => channels.map(({ length }) => length);
    assert.deepEqual(lengthsOf(actual), lengthsOf(expected));
    const isSilent = [...actual, ...expected].every((samples) => peak(samples) < 1e-6);
    const ratio = snr(expected, actual);
    assert.ok(isSilent || ratio > decibels, `piece ${i}: ${ratio} dB`);
  }
  return code;
}

export async function assertPackedNear(sources, decibels, options = {}) {
  await checkedScript(sources, decibels, options);
}

/** Cases of the corpus, each with its file and its `pick`. */
export function casesOf(set, pattern) {
  const read = (name) => readFileSync(join(CORPUS, set, name));
  const cases = JSON.parse(read('cases.json')).filter(
    ({ name, expect }) => pattern.test(name) && !expect.refusal,
  );
  assert.ok(cases.length);
  return cases.map(({ input, args, ...rest }) => {
    const flag = (name) => (args.includes(name) ? args[args.indexOf(name) + 1] : undefined);
    return { ...rest, file: read(input), options: { pick: flag('--pick'), as: flag('--as') } };
  });
}

/** Songs on even rows, of these instruments and these cells besides plain notes. */
export function anyEvenSong(instrument, cell) {
  const note = fc.integer({ min: 135, max: 160 });
  const one = fc.oneof(fc.constant(0), fc.constant(0), note, note, cell);
  const rows = fc.array(fc.array(one, { maxLength: 3 }), { minLength: 15, maxLength: 15 });
  const track = fc.tuple(
    instrument,
    fc.constantFrom([1, 1], [0, 1]),
    rows.map((rest) => [[142, ...rest]]),
    fc.record({ volume: fc.constantFrom(1, 0.6), pan: fc.constantFrom(0, -0.5) }),
  );
  return fc.tuple(
    fc.integer({ min: 700, max: 1500 }),
    fc.array(track, { minLength: 1, maxLength: 3 }),
    fc.record({ patternRows: fc.constant(16), tuning: fc.constantFrom(440, 431) }),
  );
}
