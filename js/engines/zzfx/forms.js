// ZzFX effects and ZzFXM songs as games have them, and jsfxr's effects, which look much the same.

import { isRecord } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { GUESS, INSTRUMENT, SONG, STATED } from '../priorities.js';
import { fromZzfxm } from './reading.js';

/** @import { Draft, Form } from '../engine.js' */

// After the lists that make a sound in Sonant, which stay what they have always been.
const JSFXR = INSTRUMENT + 1;
const EFFECT = INSTRUMENT + 2;

const GENERATORS = /^(zzfxG?|ZZFXSound)$/i;
const ANY_NAME = /./;

// No call of a canvas, a colour or a vector has so many numbers.
const FEWEST_UNNAMED_ARGUMENTS = 10;
const FIRST_VERSION_VALUES = 9;

/** @param {unknown} value */
const isNumber = (value) => typeof value === 'number';

/** @param {unknown} value */
const isHole = (value) => value === null || value === undefined;

/** @param {any} value */
const isNumbers = (value) =>
  Array.isArray(value) &&
  value.some(isNumber) &&
  value.every((item) => isNumber(item) || isHole(item));

/** @param {number[]} list */
const hasHole = (list) => Array.from(list).some(isHole);

/** @param {number[]} list */
const hasFraction = (list) => list.some((value) => value % 1);

/** Its third value is a frequency, and the next three are seconds. @param {any} list */
const looksLikeEffect = (list) =>
  isNumbers(list) &&
  list.length <= 22 &&
  list.slice(3, 6).every((/** @type {number} */ seconds) => !(Math.abs(seconds) > 10)) &&
  [hasHole(list), hasFraction(list), list[2] >= 10].filter(Boolean).length >= 2;

/** @type {WeakMap<object, boolean>} */
const setsOfEffects = /* @__PURE__ */ new WeakMap();

/**
 * Whether it stands among effects, and would be one but for values that are no numbers.
 * @param {{ value: any, holder?: object }} literal
 */
function isDamagedEffect({ value, holder }) {
  if (!holder || !Array.isArray(value) || value.some(Array.isArray)) return false;
  const mended = value.map((item) => (isNumber(item) ? item : undefined));
  if (isNumbers(value) || !looksLikeEffect(mended)) return false;
  if (!setsOfEffects.has(holder))
    setsOfEffects.set(holder, Object.values(holder).some(looksLikeEffect));
  return Boolean(setsOfEffects.get(holder));
}

/** @param {any} value */
function looksLikeJsfxr(value) {
  if (isRecord(value)) return 'p_base_freq' in value && 'wave_type' in value;
  if (!isNumbers(value) || value.length < 22 || value.length > 27) return false;
  return hasFraction(value) && !(Math.abs(value[2]) > 1);
}

/** @type {(value: any, depth: number) => boolean} */
const hasLists = (value, depth) =>
  Array.isArray(value) && (!depth || value.some((item) => hasLists(item, depth - 1)));

/** @param {any} value */
const looksLikeSong = (value) =>
  Array.isArray(value) &&
  value.length <= 5 &&
  hasLists(value[0], 1) &&
  hasLists(value[1], 2) &&
  hasLists(value[2], 0) &&
  !hasLists(value[2], 1);

/** @type {(literal: { value: number[] }) => Draft} */
function readEffect({ value }) {
  const isDoubtful = value.length === FIRST_VERSION_VALUES && !hasHole(value);
  const doubt =
    'until April 2020, ZzFX took nine values with other meanings; these are read as it reads them now';
  const warnings = isDoubtful ? [doubt] : [];
  return { kind: 'instrument', instrument: { engine: 'zzfx', values: value }, warnings };
}

/** @type {(literal: { value: unknown[] }) => Draft} */
function readSong({ value }) {
  /** @type {string[]} */
  const warnings = [];
  return { kind: 'song', song: fromZzfxm(value, warnings), warnings };
}

/** @returns {never} */
export function refuseJsfxr() {
  throw new KilotoneError('unsupported', 'it is a jsfxr (sfxr) effect, which kilotone cannot play');
}

/** @type {Form[]} */
export const FORMS = [
  {
    priority: STATED,
    rank: SONG,
    callee: /^zzfxM$/i,
    matches: ({ value }) => Array.isArray(value[0]) && Array.isArray(value[1]),
    read: readSong,
  },
  { priority: SONG, matches: ({ value }) => looksLikeSong(value), read: readSong },
  {
    priority: SONG,
    callee: ANY_NAME,
    matches: ({ value }) => looksLikeSong(value),
    read: readSong,
  },

  {
    priority: STATED,
    rank: EFFECT,
    callee: GENERATORS,
    matches: ({ value }) => isNumbers(value),
    read: readEffect,
  },
  {
    priority: STATED,
    rank: EFFECT,
    matches: ({ value }, { as }) => as === 'zzfx' && isNumbers(value),
    read: readEffect,
  },
  {
    priority: EFFECT,
    matches: ({ value }, { as = 'zzfx' }) => as === 'zzfx' && looksLikeEffect(value),
    read: readEffect,
  },
  // It keeps its number, and reading it names the fault.
  {
    priority: EFFECT,
    rank: EFFECT + 1,
    matches: (literal, { as = 'zzfx' }) => as === 'zzfx' && isDamagedEffect(literal),
    read: readEffect,
  },
  // A minifier has renamed the function.
  {
    priority: EFFECT,
    callee: ANY_NAME,
    matches: ({ value }, { as = 'zzfx' }) =>
      as === 'zzfx' && value.length >= FEWEST_UNNAMED_ARGUMENTS && looksLikeEffect(value),
    read: readEffect,
  },
  // Some of its values are computed. Reading it names the first.
  {
    priority: GUESS,
    callee: GENERATORS,
    matches: ({ value }) => Array.isArray(value) && value.some(isNumber),
    read: readEffect,
  },

  {
    priority: JSFXR,
    rank: EFFECT + 1,
    matches: ({ value }, { as }) => !as && looksLikeJsfxr(value),
    read: refuseJsfxr,
  },
];
