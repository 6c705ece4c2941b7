import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'node:test';
import fc from 'fast-check';
import { checkEffect } from '../../js/engines/jagex/effect.js';
import { fromSynth, toSynth } from '../../js/engines/jagex/synth.js';
import { convert, info, KilotoneError, load } from '../../js/index.js';
import { assertRefused } from '../support/audio.js';
import { kilotone, ROOT, scratchFolder } from '../support/command.js';
import { anyEffect, EXAMPLE_NAMES, EXAMPLES, effectOf, example, steady } from './effects.js';

const hex = (text) => new Uint8Array(Buffer.from(text.replace(/\s/g, ''), 'hex'));
const loadFile = (bytes) => load(bytes, { name: 'a.synth' });

const ENVELOPES = '02 000001b8 00000370 01 0000ffff  00 00000000 00000064 01 00008000  00 00 00';
const REST = '00'.repeat(9 + 4);
const OLD_FILE = hex(`${ENVELOPES} 64 40 00 00  00 00  00c8 0000 ${REST}`);

test('a stored effect of version 1, with every field, is its stored file', async () => {
  const stored = (extension) => readFileSync(join(ROOT, `tests/fixtures/jagex/v1.${extension}`));
  assert.deepEqual(await convert(stored('json'), 'synth'), new Uint8Array(stored('synth')));
  assert.deepEqual(JSON.parse(await convert(stored('synth'), 'json')), JSON.parse(stored('json')));
});

test('fields have their names', () => {
  assert.deepEqual(fromSynth(OLD_FILE), {
    engine: 'jagex',
    version: 1,
    layout: 2004,
    tones: [
      {
        start: 0,
        duration: 200,
        pitch: { wave: 'sine', from: 440, to: 880, points: [[0, 65535]] },
        volume: { from: 0, to: 100, points: [[0, 32768]] },
        harmonics: [{ volume: 100, offset: 0, delay: 0 }],
      },
    ],
  });
});

test('odd encodings keep their bytes', async () => {
  const odd = {
    'padded numbers': '8064 c000 00 8000  00 8000  00c8 0000 00',
    'ten harmonics, with no end mark': `${'64 40 00'.repeat(10)} 00 00  00c8 0000 00`,
    'a flag with no pair': '00 00 00 00c8 0000  01 0000 0000 04 1000 2000  01 0000ffff',
    'a pair that moves nowhere':
      '00 00 00 00c8 0000  10 0000 0000 01 10002000 10002000 01 0000ffff',
  };
  for (const [name, middle] of Object.entries(odd)) {
    const bytes = hex(`${ENVELOPES} ${middle} ${REST}`);
    assert.deepEqual(await convert(await convert(bytes, 'json'), 'synth'), bytes, name);
  }
});

test('any effect comes back from its bytes', () => {
  const property = fc.property(anyEffect(), (value) => {
    const effect = checkEffect(value);
    assert.deepEqual(checkEffect(effect), effect);
    const bytes = toSynth(effect);
    const back = fromSynth(bytes);
    assert.deepEqual(toSynth(back), bytes);
    // Padding that was asked for where a number is long anyway leaves no trace.
    const withoutPadding = (one) =>
      JSON.stringify(one, (key, x) => (key === 'padded' ? undefined : x));
    assert.equal(withoutPadding(back), withoutPadding(effect));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('a damaged file is refused at a byte, or else keeps its bytes through JSON', async () => {
  const edits = fc.array(fc.tuple(fc.nat(), fc.nat(255)), { minLength: 1, maxLength: 3 });
  const verdicts = new Set();
  const property = fc.asyncProperty(anyEffect(), edits, async (effect, changes) => {
    const bytes = toSynth(checkEffect(effect));
    for (const [at, byte] of changes) bytes[at % bytes.length] = byte;
    const piece = await load({ kind: 'jagex', bytes }).catch((error) => error);
    verdicts.add(piece instanceof KilotoneError);
    if (piece instanceof KilotoneError) {
      assert.match(piece.message, /^byte \d+: /);
      assert.equal(fromSynth(bytes), undefined);
    } else assert.deepEqual(await convert(await convert(piece, 'json'), 'synth'), bytes);
  });
  await fc.assert(property, { seed: 2, numRuns: 400 });
  assert.equal(verdicts.size, 2);
});

test('a cut file names the byte, the field and the tone, in either layout', async () => {
  for (const layout of [undefined, 2004]) {
    const bytes = toSynth(checkEffect({ ...example('coin'), layout }));
    const second = layout ? 45 : 46;
    const cut = (length, pattern) =>
      assertRefused(loadFile(bytes.subarray(0, length)), 'truncated', pattern);
    await cut(3, /^a.synth: byte 1: the file is cut short in the pitch envelope of tone 1$/);
    await cut(42, /byte 41: .* the duration of tone 1$/);
    await cut(second + 20, new RegExp(`byte ${second + 19}: .* the volume envelope of tone 2$`));
    await cut(bytes.length - 3, /the loop's begin$/);
  }
  await assertRefused(load(OLD_FILE.subarray(0, 20)), 'truncated', /volume envelope of tone 1/);
});

test('nonsense is refused', async () => {
  const refused = (text, pattern) => assertRefused(loadFile(hex(text)), 'invalid', pattern);
  await refused(`02 00000000 00000000 00 ${REST}`, /byte 9: .* no points in the pitch envelope/);
  await refused(
    `${ENVELOPES} 00 00 00 00c8 0000 51 ${REST}`,
    /byte 38: .* not 5 and 1, in the filter/,
  );
  await refused(`${ENVELOPES} 00 00 00 00c8 0000 00 ${REST} 0102`, /byte 52: .* 54 bytes in all/);
});

test('wrong JSON is refused at its place', async () => {
  const tone = (more) => effectOf(null, steady('sine', 440, 100, more));
  const cases = [
    [tone({ duration: 70000 }), 'invalid', /tone 2: duration is 70000/],
    [tone({ durration: 1 }), 'invalid', /tone 2 has no field "durration"/],
    [tone({ pitch: { wave: 'none' } }), 'invalid', /pitch: wave is "none"; expected one of square/],
    [tone({ pitch: { from: 440.5 } }), 'invalid', /pitch: from is 440.5; expected a whole number/],
    [tone({ volume: { points: [] } }), 'invalid', /volume has no points/],
    [tone({ volume: { points: [[1]] } }), 'invalid', /volume, point 1 is a list/],
    [tone({ harmonics: [{ volume: 0 }] }), 'invalid', /harmonic 1: volume is 0/],
    [tone({ vibrato: { rate: {} } }), 'invalid', /vibrato depth is undefined/],
    [tone({ filter: {} }), 'invalid', /filter has no zeros and no poles/],
    [
      { ...example('hi-hat'), layout: 2004 },
      'invalid',
      /tone 1: the layout of 2004 has no filters/,
    ],
    [effectOf(...Array(11).fill(null)), 'limit', /11 tones; the limit is 10/],
    [{ engine: 'jagex', version: 2, more: 1 }, 'newer-version', /version 2/],
  ];
  for (const [value, code, pattern] of cases) await assertRefused(load(value), code, pattern);
});

test('what will not sound gets a warning', async () => {
  const filter = { poles: [{ frequency: 1, magnitude: 1 }], points: [[0, 0]] };
  const tone = steady('sine', 440, 100, { harmonics: Array(6).fill({}), filter });
  const { warnings } = await load(effectOf(tone));
  assert.match(warnings.join('\n'), /first 5 harmonics.*\n.*points are left out/);
});

test('a lone instrument is written as .synth only if it is an effect', async () => {
  const file = new Uint8Array(readFileSync(join(EXAMPLES, 'coin.synth')));
  assert.deepEqual(await convert({ instrument: example('coin'), note: 150 }, 'synth'), file);
  await assertRefused(convert(Array(29).fill(1), 'synth'), 'unsupported', /"sonant"/);
});

test('info lists the tones', async () => {
  const { kind, seconds, rate, channels, loop, tones } = await info(example('alarm'));
  assert.deepEqual([kind, seconds, rate, channels], ['jagex', 0.8, 22050, 1]);
  assert.deepEqual(loop, { begin: 100, end: 600 });
  assert.deepEqual(tones, [
    { slot: 1, start: 0, duration: 800, wave: 'sine', harmonics: 3, uses: ['vibrato'] },
  ]);
});

test('the command renders a folder, each effect as it would alone', () => {
  const folder = scratchFolder();
  const run = kilotone(['render', EXAMPLES, '-o', folder, '--format', 'u8']);
  assert.deepEqual([run.status, run.stderr], [0, '']);
  assert.equal(readdirSync(folder).length, EXAMPLE_NAMES.length + 1);
  const alone = kilotone(['render', join(EXAMPLES, 'snare.json'), '-o', '-', '--format', 'u8']);
  assert.deepEqual(readFileSync(join(folder, 'snare.wav')), alone.bytes);
});
