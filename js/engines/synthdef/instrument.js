// A SynthDef as the instrument or the effect of a song's track. wasm/synthdef/patch.h has the form in
// which the core takes it; the core checks the file and the names.

import { fromBase64, toBase64 } from '../../base/base64.js';
import { checkRecord, wrongValue } from '../../base/check.js';
import { KilotoneError } from '../../base/error.js';
import { KIND_SYNTHDEF } from '../../core/abi.js';
import { hasBuffers, withBuffers } from './buffers.js';
import { checkControlValues, findNamed, namedValues, readDefs } from './defs.js';
import { synthdefJob } from './job.js';

/**
 * @typedef {object} SynthdefInstrument
 * @property {'synthdef'} engine
 * @property {string} data the .scsyndef file, in base64
 * @property {string} [def] which def of the file; the default is the first
 * @property {string} [variant]
 * @property {Record<string, number | number[]>} [set] values of controls
 * @property {string} [pitch] the control that takes a note's pitch; by default `freq`, `note` or `hz`
 * @property {'hz' | 'midi' | 'ratio'} [pitchUnit] of that control; by default 'midi' if its name has
 *   "note" in it, and otherwise 'hz'
 * @property {string} [volume] the control that a note's volume scales, in place of the output
 */

const MAX_NAME_BYTES = 255;
const MAX_CONTROLS = 4096;
const NAMES_NOTE_CONTROLS = 0x8000;
/** @type {NonNullable<SynthdefInstrument['pitchUnit']>[]} */
const PITCH_UNITS = ['hz', 'midi', 'ratio'];

/** @param {string} name */
export const usualUnit = (name) => (/note/i.test(name) ? 'midi' : 'hz');

/**
 * @param {unknown} name
 * @param {string} place
 */
function checkName(name, place) {
  const length = typeof name === 'string' ? new TextEncoder().encode(name).length : 0;
  if (length && length <= MAX_NAME_BYTES) return String(name);
  throw wrongValue(name, place, `a name of up to ${MAX_NAME_BYTES} bytes`);
}

/**
 * @param {unknown} data
 * @param {string} place
 */
function fileIn(data, place) {
  try {
    if (typeof data === 'string' && data) return fromBase64(data);
  } catch {
    // The same error serves.
  }
  throw wrongValue(data, `${place}: data`, 'a .scsyndef file in base64');
}

/**
 * @param {unknown} instrument
 * @param {string} place
 * @returns {SynthdefInstrument}
 */
function check(instrument, place) {
  const fields = ['engine', 'data', 'def', 'variant', 'set', 'pitch', 'pitchUnit', 'volume'];
  const {
    data,
    def,
    variant,
    set = {},
    pitch,
    pitchUnit,
    volume,
  } = checkRecord(instrument, place, fields);
  const unit = PITCH_UNITS.find((one) => one === pitchUnit);
  if (pitchUnit !== undefined && !unit)
    throw wrongValue(pitchUnit, `${place}: pitchUnit`, 'hz, midi or ratio');
  const controls = checkControlValues(set, `${place}: set`, 'invalid');
  if (controls.reduce((sum, [, values]) => sum + values.length, 0) > MAX_CONTROLS) {
    throw new KilotoneError('limit', `${place} sets more than the limit of ${MAX_CONTROLS} values`);
  }
  const entries = controls.map(([name, values]) => [
    checkName(name, `${place}: a control`),
    values.length > 1 ? values : values[0],
  ]);
  return {
    engine: 'synthdef',
    data: toBase64(fileIn(data, place)),
    ...(def !== undefined && { def: checkName(def, `${place}: def`) }),
    ...(variant !== undefined && { variant: checkName(variant, `${place}: variant`) }),
    ...(entries.length > 0 && { set: Object.fromEntries(entries) }),
    ...((pitch !== undefined || unit) && { pitch: checkName(pitch, `${place}: pitch`) }),
    ...(unit && { pitchUnit: unit }),
    ...(volume !== undefined && { volume: checkName(volume, `${place}: volume`) }),
  };
}

/** @param {string} name */
function nameBytes(name) {
  const bytes = new TextEncoder().encode(name);
  return [bytes.length, ...bytes];
}

/** @param {number} count */
const countBytes = (count) => [count >> 8, count & 255];

/** @param {number} value */
function floatBytes(value) {
  const bytes = new Uint8Array(4);
  new DataView(bytes.buffer).setFloat32(0, value);
  return [...bytes];
}

/**
 * @param {SynthdefInstrument} instrument
 * @param {string[]} [names] of the controls that commands set: they come first, with no values
 */
function encode(
  { data, def = '', variant = '', set = {}, pitch = '', pitchUnit = usualUnit(pitch), volume = '' },
  names = [],
) {
  /** @type {[string, number | number[]][]} */
  const entries = names.map((name) => [name, []]);
  const controls = [...entries, ...Object.entries(set)].map(([name, value]) => {
    const values = [value].flat();
    return [nameBytes(name), countBytes(values.length), values.flatMap(floatBytes)].flat();
  });
  const head = [
    nameBytes(def),
    nameBytes(variant),
    ...(pitch || volume
      ? [
          countBytes(controls.length + NAMES_NOTE_CONTROLS),
          nameBytes(pitch),
          nameBytes(volume),
          [PITCH_UNITS.indexOf(pitchUnit)],
        ]
      : [countBytes(controls.length)]),
    ...controls,
  ].flat();
  const file = fromBase64(data);
  const patch = new Uint8Array(head.length + file.length);
  patch.set(head);
  patch.set(file, head.length);
  return { kind: KIND_SYNTHDEF, data: patch };
}

/** @type {import('../../song/instruments.js').InstrumentType} */
export const instrumentType = {
  check,
  encode,
  isTried: true,
  isEffect: true,
  versionOf: ({ data, pitch, volume }) => (pitch || volume || hasBuffers(fromBase64(data)) ? 2 : 1),
  change(_, name, value, place) {
    const [[, values]] = checkControlValues(
      { [checkName(name, `${place}: a control`)]: value },
      place,
      'invalid',
    );
    if (Array.isArray(value)) throw wrongValue(value, `${place}: ${name}`, 'a number');
    return { value: values[0] };
  },
};

/**
 * The controls of an instrument's def with their defaults, or with its variant's values, and the
 * names that its `def` and `variant` can have. An array control's value is a list.
 * @param {SynthdefInstrument} instrument
 */
export async function synthdefControls(instrument) {
  const { data, def: name, variant } = check(instrument, 'the instrument');
  const { defs } = await readDefs(fromBase64(data));
  const def = name ? findNamed(defs, name, 'the file', 'def') : defs[0];
  const owner = `def ${def.name}`;
  const values = variant ? findNamed(def.variants, variant, owner, 'variant').values : def.defaults;
  return {
    def: def.name,
    controls: namedValues(def, values),
    defs: defs.map(({ name }) => name),
    variants: def.variants.map(({ name }) => name),
  };
}

/**
 * Makes a song's instrument, or a track's effect, from the bytes of a .scsyndef file.
 * @param {Uint8Array | ArrayBuffer} bytes
 * @param {Omit<SynthdefInstrument, 'engine' | 'data'>
 *   & Pick<import('../../core/options.js').Options, 'buffer'>} [choices]
 */
export async function synthdefInstrument(bytes, { buffer, ...choices } = {}) {
  const file = withBuffers(new Uint8Array(bytes), buffer);
  await synthdefJob(file, choices); // which has the core check it
  return check({ ...choices, engine: 'synthdef', data: toBase64(file) }, 'the instrument');
}
