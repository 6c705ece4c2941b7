// An OPL2 instrument: a voice or a drum, in Retro's parameters. See docs/opl2.md.

import { checkInteger, checkList, checkRecord, wrongValue } from '../../base/check.js';

/**
 * @typedef {{ name: string, most: number, fallback: number }} Parameter from 0 to `most`
 * @typedef {Record<string, number>} Operator
 * @typedef {{ engine: 'opl2', drum?: string, Feedback: number, Network: number,
 *   operators: Operator[] }} Voice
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

const DEEP = 2;
const MULTIPLIER_BY_FSCALE = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 15];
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

/**
 * Returns a copy with two operators and every parameter.
 * @param {Record<string, unknown>} value
 * @param {string} place
 * @param {string[]} warnings
 */
export function checkVoice(value, place, warnings) {
  checkRecord(value, place, ['engine', 'drum', ...namesOf(CHANNEL_PARAMETERS), 'operators']);
  const drum = DRUMS.find((name) => name === value.drum);
  if (!drum && value.drum !== undefined && value.drum !== null) {
    throw wrongValue(value.drum, `${place}: drum`, `one of ${DRUMS.join(', ')}`);
  }
  const given = checkList(value.operators, place, 2, 'operators');
  const operators = [0, 1].map((i) => {
    const where = `${place}, operator ${i}`;
    const values = checkRecord(given[i] ?? {}, where, namesOf(OPERATOR_PARAMETERS));
    return checkParameters(values, OPERATOR_PARAMETERS, where);
  });
  for (const name of ['amod', 'fmod']) {
    if (operators[0][name] * operators[1][name] === DEEP) {
      warnings.push(`${place}: the chip has one depth for ${name}, so the 1 sounds as 2`);
    }
  }
  const channel = checkParameters(value, CHANNEL_PARAMETERS, place);
  return /** @type {Voice} */ ({ engine: 'opl2', ...(drum && { drum }), ...channel, operators });
}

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

/** The bytes that wasm/opl2/instrument.c describes. @param {Voice} voice a checked one */
export function encodeVoice({ drum, Feedback, Network, operators }) {
  /** @param {string} name */
  const isDeep = (name) => Number(operators.some((operator) => operator[name] === DEEP));
  const drumKey = drum ? 0x10 >> DRUMS.indexOf(drum) : 0;
  return Uint8Array.of(
    (isDeep('amod') << 7) | (isDeep('fmod') << 6) | drumKey,
    (Feedback << 1) | (1 - Network),
    ...operators.flatMap(operatorRegisters),
  );
}

/**
 * A command sets a value of the channel by its name, or one of an operator as `modulator.amp` or
 * `carrier.amp`. The core gets the bits of one byte of `encodeVoice`.
 * @type {import('../../song/instruments.js').Change}
 */
export function changeVoice(voice, name, value, place) {
  const [role, own] = name.split('.');
  const operator = ['modulator', 'carrier'].indexOf(role);
  const parameter = (operator < 0 ? CHANNEL_PARAMETERS : OPERATOR_PARAMETERS).find(
    (one) => one.name === (operator < 0 ? name : name === `${role}.${own}` && own),
  );
  if (!parameter) {
    const names = `${namesOf(CHANNEL_PARAMETERS).join(', ')}, or modulator. or carrier. before`;
    throw wrongValue(
      name,
      `${place}: a value's name`,
      `${names} one of ${namesOf(OPERATOR_PARAMETERS).join(', ')}`,
    );
  }
  /** Its bytes, after that of the depths, which commands leave as they are. @param {number} number */
  const bytesWith = (number) => {
    const changed = {
      ...voice,
      operators: voice.operators.map((/** @type {Operator} */ one) => ({ ...one })),
    };
    (changed.operators[operator] ?? changed)[parameter.name] = number;
    return encodeVoice(changed).subarray(1);
  };
  // Between them, these move every bit that the parameter has.
  const [lowest, ...others] = [0, 1, 2, parameter.most].map((n) =>
    bytesWith(Math.min(n, parameter.most)),
  );
  const byte = lowest.findIndex((bits, i) => bits !== others[0][i]);
  const mask = others.reduce((bits, bytes) => bits | (bytes[byte] ^ lowest[byte]), 0);
  const bytes = bytesWith(checkInteger(value, `${place}: ${name}`, 0, parameter.most));
  return { number: 256 * (byte + 1) + mask, value: bytes[byte] & mask };
}
