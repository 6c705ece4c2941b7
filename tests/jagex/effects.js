// Effects for the tests: plain ones to measure, and random ones that use every field.

import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { ROOT } from '../support/command.js';

export const EXAMPLES = join(ROOT, 'examples/jagex');
export const EXAMPLE_NAMES = readdirSync(EXAMPLES)
  .filter((name) => name.endsWith('.json'))
  .map((name) => name.replace('.json', ''));
export const example = (name) => JSON.parse(readFileSync(join(EXAMPLES, `${name}.json`), 'utf8'));

export const effectOf = (...tones) => ({ engine: 'jagex', tones });

/** A tone at half of full scale. */
export const steady = (wave, hertz, duration, more = {}) => ({
  duration,
  pitch: { wave, from: hertz },
  volume: { points: [[0, 32768]] },
  ...more,
});

const between = (min, max) => fc.integer({ min, max });
/** Mostly as in real files, but sometimes anything that fits, so that the arithmetic wraps. */
const mostly = (usual, any) => fc.oneof({ weight: 5, arbitrary: usual }, any);
const sometimes = (arbitrary) => fc.option(arbitrary, { freq: 2, nil: undefined });
const listOf = (item, minLength, maxLength) => fc.array(item, { minLength, maxLength });

const u16 = between(0, 65535);
const short = (usual, least = 0) => mostly(between(least, usual), between(least, 32767));
const points = listOf(fc.tuple(u16, u16), 1, 6).chain((list) =>
  mostly(fc.constant(list.toSorted((a, b) => a[0] - b[0])), fc.constant(list)),
);
const value = mostly(between(0, 3000), fc.integer());
const envelope = (least) =>
  fc.record({ wave: mostly(between(1, 4), between(least, 6)), from: value, to: value, points });
const modulator = (first, second) =>
  sometimes(fc.record({ [first]: envelope(1), [second]: envelope(0) }));
const pair = fc.record({
  frequency: u16,
  magnitude: mostly(between(0, 12000), u16),
  endFrequency: sometimes(u16),
});
const filter = fc
  .record({
    gain: between(0, 20000),
    endGain: sometimes(u16),
    zeros: listOf(pair, 0, 4),
    poles: listOf(pair, 0, 4),
    points,
    spareFlags: mostly(fc.constant(0), between(0, 255)),
  })
  .filter(({ zeros, poles }) => zeros.length + poles.length > 0);
const harmonic = fc.record({
  volume: short(100, 1),
  offset: mostly(between(-240, 240), between(-16384, 16383)),
  delay: mostly(fc.constant(0), short(100)),
});

/** @param harmonics the most in a tone */
export function anyEffect(harmonics = 10) {
  const tone = fc.record({
    start: between(0, 100),
    duration: between(0, 250),
    pitch: envelope(1),
    volume: envelope(0),
    vibrato: modulator('rate', 'depth'),
    tremolo: modulator('rate', 'depth'),
    gate: modulator('closed', 'open'),
    harmonics: listOf(harmonic, 0, harmonics),
    echo: sometimes(fc.record({ delay: short(60), volume: short(100) })),
    filter: sometimes(filter),
    padded: sometimes(listOf(between(0, 31), 0, 3)),
  });
  return fc
    .record({
      tones: mostly(listOf(fc.option(tone), 1, 2), listOf(fc.option(tone), 0, 10)),
      loop: sometimes(fc.record({ begin: between(0, 100), end: between(0, 300) })),
      isOld: fc.boolean(),
    })
    .map(({ isOld, ...fields }) => {
      const canBeOld = !fields.tones.some((one) => one?.filter);
      return { engine: 'jagex', ...fields, ...(isOld && canBeOld && { layout: 2004 }) };
    });
}
