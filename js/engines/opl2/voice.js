// An OPL2 instrument: a voice or a drum, in Retro's parameters. See docs/opl2.md.

import { checkInteger, checkList, checkRecord, wrongValue } from '../../base/check.js';

/**
 * @typedef {{ name: string, most: number, fallback: number }} Parameter from 0 to `most`
 * @typedef {Record<string, number>} Operator
 * @typedef {{ Feedback: number, Network: number, operators: Operator[], transpose?: number,
 *   detune?: number }} Layer what one channel of the chip plays
 * @typedef {Layer & { engine: 'opl2', drum?: string, fixedNote?: number, second?: Layer }} Voice
 */

/** @type {Parameter[]} */
export const CHANNEL_PARAMETERS = [
  { name: 'Feedback', most: 7, fallback: 0 },
  { name: 'Network', most: 1, fallback: 1 },
];

/** @type {Parameter[]} */
export const OPERATOR_PARAMETERS = [
  { name: 'amp', most: 63, fallback: 63 },
  { name: 'fscale', most: 12, fallback: 1 },
  { name: 'wave', most: 3, fallback: 0 },
  { name: 'attack', most: 15, fallback: 8 },
  { name: 'decay', most: 15, fallback: 8 },
  { name: 'sustain', most: 15, fallback: 8 },
  { name: 'release', most: 15, fallback: 8 },
  { name: 'suse', most: 1, fallback: 1 },
  { name: 'escale', most: 1, fallback: 0 },
  { name: 'rscale', most: 3, fallback: 0 },
  { name: 'amod', most: 2, fallback: 0 },
  { name: 'fmod', most: 2, fallback: 0 },
];

/** In the chip's order. */
export const DRUMS = ['bass', 'snare', 'tom', 'cymbal', 'hihat'];

export const MAX_TRANSPOSE = 127;
export const MAX_DETUNE = 100;

// In register BD.
export const DEEP_TREMOLO = 0x80;
export const DEEP_VIBRATO = 0x40;

const DEEP = 2;
const PATCH_BYTES = 15; // with the fields of version 2
const MULTIPLIER_BY_FSCALE = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15];
const FSCALE_BY_MULTIPLIER = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 10, 11, 11, 12, 12];
const KEY_SCALE_BY_RSCALE = [0, 2, 1, 3];

/** @param {Parameter[]} parameters */
const namesOf = (parameters) => parameters.map(({ name }) => name);

/**
 * @param {Record<string, unknown>} values
 * @param {Parameter[]} parameters
 * @param {string} place
 */
const checkParameters = (values, parameters, place) =>
  Object.fromEntries(
    parameters.map(({ name, most, fallback }) => [
      name,
      checkInteger(values[name] ?? fallback, `${place}: ${name}`, 0, most),
    ]),
  );

/** @param {Layer & { second?: Layer }} voice */
const operatorsOf = ({ operators, second }) => [...operators, ...(second?.operators ?? [])];

/**
 * @param {Record<string, unknown>} value
 * @param {string} place
 * @param {string[]} otherFields that it may have
 */
function checkLayer(value, place, otherFields) {
  const fields = [...namesOf(CHANNEL_PARAMETERS), 'operators', 'transpose', 'detune'];
  checkRecord(value, place, [...otherFields, ...fields]);
  const given = checkList(value.operators, place, 2, 'operators');
  const operators = [0, 1].map((i) => {
    const where = `${place}, operator ${i}`;
    const values = checkRecord(given[i] ?? {}, where, namesOf(OPERATOR_PARAMETERS));
    return checkParameters(values, OPERATOR_PARAMETERS, where);
  });
  const [transpose, detune] = Object.entries({ transpose: MAX_TRANSPOSE, detune: MAX_DETUNE }).map(
    ([name, most]) => checkInteger(value[name] ?? 0, `${place}: ${name}`, -most, most),
  );
  return /** @type {Layer} */ ({
    ...checkParameters(value, CHANNEL_PARAMETERS, place),
    operators,
    ...(transpose && { transpose }),
    ...(detune && { detune }),
  });
}

/**
 * Returns a copy with two operators and every parameter. The fields of version 2 are there only
 * if they do something.
 * @param {Record<string, unknown>} value
 * @param {string} place
 * @param {string[]} warnings
 * @returns {Voice}
 */
export function checkVoice(value, place, warnings) {
  const first = checkLayer(value, place, ['engine', 'drum', 'fixedNote', 'second']);
  const drum = DRUMS.find((name) => name === value.drum);
  if (!drum && value.drum !== undefined && value.drum !== null) {
    throw wrongValue(value.drum, `${place}: drum`, `one of ${DRUMS.join(', ')}`);
  }
  const fixedNote = checkInteger(value.fixedNote ?? 0, `${place}: fixedNote`, 0, 255);
  const second = value.second
    ? checkLayer(/** @type {any} */ (value.second), `${place}, second voice`, [])
    : undefined;
  const operators = operatorsOf({ ...first, second });
  for (const name of ['amod', 'fmod']) {
    if ([1, DEEP].every((depth) => operators.some((operator) => operator[name] === depth)))
      warnings.push(`${place}: the chip has one depth for ${name}, so the 1 sounds as 2`);
  }
  return {
    engine: 'opl2',
    ...(drum && { drum }),
    ...first,
    ...(fixedNote && { fixedNote }),
    ...(second && { second }),
  };
}

/** Of the songs and links that can hold it. @param {Voice} voice */
export const versionOfVoice = ({ transpose, detune, fixedNote, second }) =>
  transpose || detune || fixedNote || second ? 2 : 1;

/** Its values for registers 20, 40, 60, 80 and E0. @param {Operator} operator */
function operatorRegisters(operator) {
  const { amod, fmod, suse, escale, fscale, rscale, amp } = operator;
  const switches = (Math.sign(amod) << 7) | (Math.sign(fmod) << 6) | (suse << 5) | (escale << 4);
  return [
    switches | MULTIPLIER_BY_FSCALE[fscale],
    (KEY_SCALE_BY_RSCALE[rscale] << 6) | (63 - amp),
    ((15 - operator.attack) << 4) | (15 - operator.decay),
    ((15 - operator.sustain) << 4) | (15 - operator.release),
    operator.wave,
  ];
}

/** @type {(registers: ArrayLike<number>, depths: number) => Operator} */
function operatorOfRegisters(registers, depths) {
  const [character, level, attackDecay, sustainRelease, wave] = Array.from(registers);
  return {
    amp: 63 - (level & 63),
    // The chip has no multiples of 11, 13 and 14: they are 10, 12 and 15.
    fscale: FSCALE_BY_MULTIPLIER[character & 15],
    wave: wave & 3,
    attack: 15 - (attackDecay >> 4),
    decay: 15 - (attackDecay & 15),
    sustain: 15 - (sustainRelease >> 4),
    release: 15 - (sustainRelease & 15),
    suse: (character >> 5) & 1,
    escale: (character >> 4) & 1,
    rscale: KEY_SCALE_BY_RSCALE.indexOf(level >> 6),
    amod: (character >> 7) * (depths & DEEP_TREMOLO ? DEEP : 1),
    fmod: ((character >> 6) & 1) * (depths & DEEP_VIBRATO ? DEEP : 1),
  };
}

/** @type {(connection: number, operators: ArrayLike<number>[], depths: number) => Layer} */
export const layerOfRegisters = (connection, operators, depths) => ({
  Feedback: (connection >> 1) & 7,
  Network: 1 - (connection & 1),
  operators: operators.map((registers) => operatorOfRegisters(registers, depths)),
});

/** Register C0, and then each operator's. @type {(layer: Layer) => [number, ...number[][]]} */
export const registersOfLayer = ({ Feedback, Network, operators }) => [
  (Feedback << 1) | (1 - Network),
  ...operators.map(operatorRegisters),
];

/** Its bits of register BD. @param {Voice} voice */
export function depthsOf(voice) {
  /** @param {string} name */
  const isDeep = (name) => operatorsOf(voice).some((operator) => operator[name] === DEEP);
  return (isDeep('amod') ? DEEP_TREMOLO : 0) | (isDeep('fmod') ? DEEP_VIBRATO : 0);
}

/** The bytes that wasm/opl2/voice.h describes. @param {Voice} voice a checked one */
export function encodeVoice(voice) {
  const { drum, fixedNote = 0, second } = voice;
  const drums = depthsOf(voice) | (drum ? 0x10 >> DRUMS.indexOf(drum) : 0);
  /** @param {Layer} layer */
  const patchOf = (layer) => [
    drums,
    ...registersOfLayer(layer).flat(),
    ...(versionOfVoice(voice) > 1 ? [fixedNote, layer.transpose ?? 0, layer.detune ?? 0] : []),
  ];
  return Uint8Array.from([voice, ...(second ? [second] : [])].flatMap(patchOf));
}

/**
 * A command sets a value of the channel by its name, or one of an operator as `modulator.amp` or
 * `carrier.amp`; for the second voice, after `second.`. The core gets the bits of one byte of `encodeVoice`.
 * @type {import('../../song/instruments.js').Change}
 */
export function changeVoice(voice, name, value, place) {
  const isSecond = Boolean(voice.second) && name.startsWith('second.');
  const path = isSecond ? name.slice('second.'.length) : name;
  const [role, own] = path.split('.');
  const operator = ['modulator', 'carrier'].indexOf(role);
  const parameter = (operator < 0 ? CHANNEL_PARAMETERS : OPERATOR_PARAMETERS).find(
    (one) => one.name === (operator < 0 ? path : path === `${role}.${own}` && own),
  );
  if (!parameter) {
    const names = `${namesOf(CHANNEL_PARAMETERS).join(', ')}, or modulator. or carrier. before`;
    throw wrongValue(
      name,
      `${place}: a value's name`,
      `${names} one of ${namesOf(OPERATOR_PARAMETERS).join(', ')}`,
    );
  }
  const start = isSecond ? PATCH_BYTES + 1 : 1;
  /** Its bytes, after that of the depths, which commands leave as they are. @param {number} number */
  const bytesWith = (number) => {
    const changed = structuredClone(voice);
    const layer = isSecond ? changed.second : changed;
    (layer.operators[operator] ?? layer)[parameter.name] = number;
    return encodeVoice(changed).subarray(start);
  };
  // Between them, these move every bit that the parameter has.
  const [lowest, ...others] = [0, 1, 2, parameter.most].map((n) =>
    bytesWith(Math.min(n, parameter.most)),
  );
  const byte = lowest.findIndex((bits, i) => bits !== others[0][i]);
  const mask = others.reduce((bits, bytes) => bits | (bytes[byte] ^ lowest[byte]), 0);
  const bytes = bytesWith(checkInteger(value, `${place}: ${name}`, 0, parameter.most));
  return { number: 256 * (start + byte) + mask, value: bytes[byte] & mask };
}
