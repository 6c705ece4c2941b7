// A Jagex effect as JSON: a file of its own, and a song's instrument. See docs/jagex.md.

import {
  checkInteger,
  checkList,
  checkRecord,
  checkVersion,
  wrongValue,
} from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';

/**
 * @typedef {[position: number, level: number]} Point
 *
 * @typedef {object} Envelope
 * @property {string | number} [wave] one of WAVES, or the number of one that is silent
 * @property {number} from the value at level 0
 * @property {number} to the value at level 65535
 * @property {Point[]} points
 *
 * @typedef {{ volume: number, offset: number, delay: number }} Harmonic
 * @typedef {{ frequency: number, magnitude: number, endFrequency?: number,
 *   endMagnitude?: number }} Pair it has both end values or neither
 *
 * @typedef {object} Filter
 * @property {number} gain
 * @property {number} endGain
 * @property {Pair[]} zeros
 * @property {Pair[]} poles
 * @property {Point[]} [points] if anything moves
 * @property {number} [spareFlags] the file's flags for pairs that do not exist
 *
 * @typedef {object} Tone
 * @property {number} start milliseconds
 * @property {number} duration milliseconds
 * @property {Envelope} pitch
 * @property {Envelope} volume
 * @property {{ rate: Envelope, depth: Envelope }} [vibrato]
 * @property {{ rate: Envelope, depth: Envelope }} [tremolo]
 * @property {{ closed: Envelope, open: Envelope }} [gate]
 * @property {Harmonic[]} harmonics
 * @property {{ delay: number, volume: number }} [echo]
 * @property {Filter} [filter]
 * @property {number[]} [padded] which of its short numbers the file spends two bytes on, from 0
 *
 * @typedef {object} Effect
 * @property {'jagex'} engine
 * @property {number} version
 * @property {2004} [layout] for a file without filters
 * @property {{ begin: number, end: number }} [loop] milliseconds
 * @property {(Tone | null)[]} tones null is an empty slot
 */

export const EFFECT_VERSION = 1;
export const OLD_LAYOUT = 2004;
export const MAX_TONES = 10;
export const MAX_HARMONICS = 10;
export const MAX_PAIRS = 4;

/** By their numbers in a file. */
export const WAVES = ['none', 'square', 'sine', 'saw', 'noise'];

/** A tone's optional parts, in a file's order, each with the names of its two envelopes. */
export const MODULATORS = /** @type {const} */ ([
  ['vibrato', 'rate', 'depth'],
  ['tremolo', 'rate', 'depth'],
  ['gate', 'closed', 'open'],
]);

const HEARD_HARMONICS = 5;
const MAX_U16 = 65535;
const MAX_SMART = 32767;
const MAX_POINTS = 255;
const MAX_SMARTS = 3 * MAX_HARMONICS + 2;
const RAMP = [
  [0, 0],
  [MAX_U16, MAX_U16],
];

/** @type {(value: unknown, place: string) => number} */
const checkU16 = (value, place) => checkInteger(value, place, 0, MAX_U16);

/** @type {(value: unknown, place: string) => number} */
const checkS32 = (value, place) => checkInteger(value, place, -(2 ** 31), 2 ** 31 - 1);

/** @type {(value: unknown, place: string) => Point[]} */
function checkPoints(value, place) {
  const points = checkList(value ?? RAMP, place, MAX_POINTS, 'points');
  if (!points.length) throw new KilotoneError('invalid', `${place} has no points`);
  return points.map((point, i) => {
    const where = `${place}, point ${i + 1}`;
    if (!Array.isArray(point) || point.length !== 2)
      throw wrongValue(point, where, '[position, level]');
    return [checkU16(point[0], `${where}: position`), checkU16(point[1], `${where}: level`)];
  });
}

/** @param {Envelope['wave']} wave */
export const waveNumber = (wave = 0) => (typeof wave === 'number' ? wave : WAVES.indexOf(wave));

/**
 * @param {unknown} value
 * @param {string} place
 * @param {boolean} [leads] whether its wave is what marks a tone or a part as present in a file
 * @returns {Envelope}
 */
function checkEnvelope(value, place, leads) {
  const given = checkRecord(value, place, ['wave', 'from', 'to', 'points']);
  const { wave = leads ? 'sine' : 'none', from = 0, to = from, points } = given;
  const number = waveNumber(/** @type {string} */ (wave));
  const least = leads ? 1 : 0;
  if (!(Number.isInteger(number) && number >= least && number <= 255))
    throw wrongValue(wave, `${place}: wave`, `one of ${WAVES.slice(least).join(', ')}`);
  return {
    ...(number ? { wave: WAVES[number] ?? number } : {}),
    from: checkS32(from, `${place}: from`),
    to: checkS32(to, `${place}: to`),
    points: checkPoints(points, place),
  };
}

/** @type {(value: unknown, place: string) => Harmonic} */
function checkHarmonic(value, place) {
  const fields = ['volume', 'offset', 'delay'];
  const { volume = 100, offset = 0, delay = 0 } = checkRecord(value, place, fields);
  return {
    volume: checkInteger(volume, `${place}: volume`, 1, MAX_SMART),
    offset: checkInteger(offset, `${place}: offset`, -16384, 16383),
    delay: checkInteger(delay, `${place}: delay`, 0, MAX_SMART),
  };
}

/** @type {(value: unknown, place: string) => Pair} */
function checkPair(value, place) {
  const fields = ['frequency', 'magnitude', 'endFrequency', 'endMagnitude'];
  const { frequency, magnitude, endFrequency, endMagnitude } = checkRecord(value, place, fields);
  return {
    frequency: checkU16(frequency, `${place}: frequency`),
    magnitude: checkU16(magnitude, `${place}: magnitude`),
    ...((endFrequency ?? endMagnitude) !== undefined && {
      endFrequency: checkU16(endFrequency ?? frequency, `${place}: endFrequency`),
      endMagnitude: checkU16(endMagnitude ?? magnitude, `${place}: endMagnitude`),
    }),
  };
}

/** The bits of a filter's flags that belong to its pairs. @param {Filter} filter */
export const flagsOfPairs = ({ zeros, poles }) =>
  ((1 << zeros.length) - 1) | (((1 << poles.length) - 1) << MAX_PAIRS);

/** @type {(value: unknown, place: string, warnings: string[]) => Filter} */
function checkFilter(value, place, warnings) {
  const fields = ['gain', 'endGain', 'zeros', 'poles', 'points', 'spareFlags'];
  const given = checkRecord(value, place, fields);
  const [zeros, poles] = ['zero', 'pole'].map((side) =>
    checkList(given[`${side}s`], place, MAX_PAIRS, `${side}s`).map((pair, i) =>
      checkPair(pair, `${place}, ${side} ${i + 1}`),
    ),
  );
  const pairs = [...zeros, ...poles];
  if (!pairs.length) throw new KilotoneError('invalid', `${place} has no zeros and no poles`);
  const gain = checkU16(given.gain ?? 0, `${place}: gain`);
  const endGain = checkU16(given.endGain ?? gain, `${place}: endGain`);
  /** @type {Filter} */
  const filter = { gain, endGain, zeros, poles };
  const spareFlags =
    checkInteger(given.spareFlags ?? 0, `${place}: spareFlags`, 0, 255) & ~flagsOfPairs(filter);
  if (spareFlags || gain !== endGain || pairs.some((pair) => 'endFrequency' in pair))
    filter.points = checkPoints(given.points, place);
  else if (given.points) warnings.push(`${place} has no end values, so its points are left out`);
  if (spareFlags) filter.spareFlags = spareFlags;
  return filter;
}

/** @type {(value: unknown, place: string) => Tone['echo']} */
function checkEcho(value, place) {
  const given = checkRecord(value ?? {}, place, ['delay', 'volume']);
  const [delay, volume] = ['delay', 'volume'].map((name) =>
    checkInteger(given[name] ?? 0, `${place}: ${name}`, 0, MAX_SMART),
  );
  return delay || volume ? { delay, volume } : undefined;
}

/** @type {(value: unknown, place: string, warnings: string[]) => Tone} */
function checkTone(value, place, warnings) {
  const fields = 'start duration pitch volume vibrato tremolo gate harmonics echo filter padded';
  const given = checkRecord(value, place, fields.split(' '));
  const modulators = MODULATORS.filter(([name]) => given[name]).map(([name, ...names]) => {
    const pair = checkRecord(given[name], `${place}, ${name}`, names);
    const envelopes = names.map((key, i) => [
      key,
      checkEnvelope(pair[key], `${place}, ${name} ${key}`, !i),
    ]);
    return [name, Object.fromEntries(envelopes)];
  });
  const echo = checkEcho(given.echo, `${place}, echo`);
  const padded = checkList(given.padded, place, MAX_SMARTS, 'padded numbers').map((index) =>
    checkInteger(index, `${place}: a padded number`, 0, MAX_SMARTS - 1),
  );
  const harmonics = checkList(given.harmonics ?? [{}], place, MAX_HARMONICS, 'harmonics');
  if (harmonics.length > HEARD_HARMONICS)
    warnings.push(`${place}: only the first ${HEARD_HARMONICS} harmonics sound`);
  return {
    start: checkU16(given.start ?? 0, `${place}: start`),
    duration: checkU16(given.duration, `${place}: duration`),
    pitch: checkEnvelope(given.pitch, `${place}, pitch`, true),
    volume: checkEnvelope(given.volume, `${place}, volume`),
    ...Object.fromEntries(modulators),
    harmonics: harmonics.map((one, i) => checkHarmonic(one, `${place}, harmonic ${i + 1}`)),
    ...(echo && { echo }),
    ...(given.filter ? { filter: checkFilter(given.filter, `${place}, filter`, warnings) } : {}),
    ...(padded.length ? { padded } : {}),
  };
}

/**
 * Returns a copy in normal form: with every default filled in, and without the parts that are off.
 * @param {Record<string, unknown>} value
 * @param {string} [place]
 * @param {string[]} [warnings]
 * @returns {Effect}
 */
export function checkEffect(value, place = 'the effect', warnings = []) {
  // First, since a newer effect may break any other rule.
  checkVersion(value.version ?? EFFECT_VERSION, place, EFFECT_VERSION);
  const given = checkRecord(value, place, ['engine', 'version', 'layout', 'loop', 'tones']);
  const tones = checkList(given.tones, place, MAX_TONES, 'tones').map((tone, i) =>
    tone ? checkTone(tone, `${place}, tone ${i + 1}`, warnings) : null,
  );
  tones.length = tones.findLastIndex(Boolean) + 1;

  if (given.layout !== undefined && given.layout !== OLD_LAYOUT)
    throw wrongValue(given.layout, `${place}: layout`, `${OLD_LAYOUT}, or no layout`);
  const filtered = tones.findIndex((tone) => tone?.filter) + 1;
  if (given.layout && filtered) {
    const cause = `the layout of ${OLD_LAYOUT} has no filters: take the filter or the layout out`;
    throw new KilotoneError('invalid', `${place}, tone ${filtered}: ${cause}`);
  }
  const loop = checkRecord(given.loop ?? {}, `${place}, loop`, ['begin', 'end']);
  const begin = checkU16(loop.begin ?? 0, `${place}, loop: begin`);
  const end = checkU16(loop.end ?? 0, `${place}, loop: end`);
  return {
    engine: 'jagex',
    version: EFFECT_VERSION,
    ...(given.layout && tones.length ? { layout: OLD_LAYOUT } : {}),
    ...(begin || end ? { loop: { begin, end } } : {}),
    tones,
  };
}
