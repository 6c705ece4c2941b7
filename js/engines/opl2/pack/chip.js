// The whole chip, bit for bit, less the parts that no log of the script uses. wasm/opl2/chip.h
// names the registers, and writes.js has settled all that depends on the order of the writes.

import { code } from '../../../base/code.js';

/**
 * @import { Tools } from '../../generator.js'
 * @import { Feature } from './writes.js'
 */

/**
 * An expression that looks up a list of numbers under 16, all held in one number.
 * @param {number[]} list
 * @param {string} index
 */
const lookUp = (list, index) =>
  `(${list.reduce((all, value, i) => all + (value << (4 * i)), 0)} >> ${index} * 4 & 15)`;

const DRUM_KEY_BITS = [4, 0, 2, 4, 3, 1]; // of operators 12 to 17
const KEY_LEVEL_FACTORS = [0, 2, 1, 4];
const KEY_LEVELS = [0, 32, 40, 45, 48, 51, 53, 55, 56, 58, 59, 60, 61, 62, 63, 64];
const BOOSTED_COUNTS = [0, 1, 5, 7]; // for each quarter of a fast rate, a bit for each count of four

/** The noise moves on after each of the 18 operators. */
export const NEXT_NOISE = 'noise = noise >> 1 | ((noise ^ noise >> 14) & 1) << 22;';

/** The attenuation that a tremolo adds at a sample, before its shift. @param {string} time */
export const tremoloAt = (time) => `105 - Math.abs((${time} >> 6) % 210 - 105)`;

/** A vibrato's swing at a sample, from -2 to 2. @param {string} time */
export const vibratoAt = (time) => `(Math.abs((${time} + 6144 >> 10 & 7) - 4) - 2)`;

/** Whether two oscillators give the hi-hat and the cymbal their upper half cycle, in the low bit. */
export const ringOf = (/** @type {string} */ hat, /** @type {string} */ cymbal) =>
  `(${hat} >> 2 ^ ${hat} >> 7 | ${hat} >> 3 ^ ${cymbal} >> 5 | ${cymbal} >> 3 ^ ${cymbal} >> 5)`;

// Takes operator `i` from `level` and `stage` to the next. The stages are attack, decay, sustain
// and release.
const ENVELOPE = code`
  isMuted = stage && level > 503;
  if (isRestarted = key && stage > 2) stage = phases[i] = isMuted = 0;
  rate = stage == 2 && character & 32 ? 0 : registers[offset + (stage > 1 ? 128 : 96)] >> (stage ? 0 : 4) & 15;
  rate &&= rate * 4 + (keyScale >> (character & 16 ? 0 : 2));
  strength = rate > 47
    ? Math.min(3, (rate >> 2) - 12 + (${lookUp(BOOSTED_COUNTS, 'rate % 4')} >> counter % 4 & 1)) || frame & 1
    : rate && (counter & -counter) << (rate >> 2) >> 11 & (rate % 4 * 5 & 6 | 1) && frame & 1;
  isRestarted ? rate > 59 && (level = 0)
    : (stage ? stage < 2 && level >> 4 == registers[128 + offset] >> 4 : !level) ? stage++
    : stage ? level += 1 << strength >> 1
    : key && strength && rate < 60 && (level -= (level >> 4 - strength) + 1);
  levels[i] = isMuted ? 511 : level;
  stages[i] = key ? stage : 3;`;

const DRUM_PHASE = code`
  i == 13 && (hat = phase);
  i > 16 && (cymbal = phase);
  value = ${ringOf('hat', 'cymbal')};
  phase = i > 16 ? value << 9 | 256
    : i > 15 ? hat * 2 & 512 | (hat ^ noise << 8) & 256
    : i > 13 ? phase : value << 9 | ((value ^ noise) & 1 ? 208 : 52);`;

/**
 * The variables that the chip keeps, and the statements that make its next `sample`.
 * @param {Set<Feature>} features
 * @param {Tools} tools
 * @param {string} writes statements that set this frame's `registers`
 */
export function writeChip(features, { share }, writes) {
  /** @type {(feature: Feature, source: string, otherwise?: string) => string} */
  const only = (feature, source, otherwise = '') => (features.has(feature) ? source : otherwise);
  const logSines = share(
    'oplLogSines',
    'new Int32Array(512).map((value, i) => .5 - 256 * Math.log2(Math.sin((i + .5) * Math.PI / 512)))',
  );
  const powers = share(
    'oplPowers',
    'new Int32Array(16384).map((value, i) => (2 ** (11 - (i % 256 + 1) / 256) + .5 << 1) / 2 ** (i >> 8))',
  );
  const keyLevels = features.has('keyLevel') && share('oplKeyLevels', `[${KEY_LEVELS}]`);

  // The first three modulators see their channels' notes a sample late.
  const reading = code`
    let channel = i / 6 | 0, offset = i + 2 * channel, isCarrier = i / 3 & 1,
      note = i < 3 ? notes[channel = i]
        : notes[channel = 3 * channel + i % 3] = registers[176 + channel] << 8 | registers[160 + channel],
      character = registers[32 + offset], connection = registers[192 + channel],
      octave = note >> 10 & 7, number = note & 1023,
      keyScale = ${only('noteSelect', 'octave * 2 + (note >> 14 & 1)', 'note >> 9 & 15')},
      level = levels[i], stage = stages[i], phase = phases[i] >> 9,
      ${only('drums', `drum = i > 11 ? 1 << ${lookUp(DRUM_KEY_BITS, '(i - 12)')} : 0,`)}
      key = note & 8192 ${only('drums', '| registers[189] & drum')},
      attenuation = level + registers[64 + offset] % 64 * 4
        ${only('tremolo', '+ (character >> 7) * tremolo')}
        ${only(
          'keyLevel',
          `+ Math.max(0, ${keyLevels}[number >> 6] + 8 * octave - 64)
            * ${lookUp(KEY_LEVEL_FACTORS, '(registers[64 + offset] >> 6)')}`,
        )},
      isMuted, isRestarted, rate, strength, value;
    ${only('retrigger', 'if (note >> 15) stage = 3, registers[176 + channel] -= isCarrier * 128;')}
    ${only('drumRetrigger', 'if (registers[190] & drum) stage = 3;')}`;

  const bend = `character & 64 && ${vibratoAt('frame')} * (number >> 8 - (registers[189] >> 6 & 1)) / 2 | 0`;
  const sine = `${powers}[${logSines}[phase & 511] + 8 * attenuation]`;
  const sound = code`
    phases[i] += (number ${only('vibrato', `+ (${bend})`)} << octave >> 1) * (character % 16 * 2 || 1) >> 1;
    ${only('drums', `if (rhythm && i > 12 && i != 15) {${DRUM_PHASE}} else`)}
    phase += isCarrier ? connection & 1 ? 0 : outputs[i - 3]
      : connection >> 1 && outputs[i] + earlier[i] >> 9 - (connection >> 1);
    earlier[i] = outputs[i];
    ${only('waves', 'value = registers[224 + offset];')}
    value = outputs[i] = ${only('waves', `value ? value & 1 && phase & 512 >> (value >> 1) ? 0 : ${sine} :`)}
      ${sine} ^ phase << 22 >> 31;
    ${only('drums', NEXT_NOISE)}
    isMuted || (i > 14 ? late += value
      : mix += value * (${only('drums', 'rhythm && i > 11 ? i - 12 && 2 :')} isCarrier | connection & 1));`;

  /** @param {string} fill */
  const forEach = (fill = '') => `new Int32Array(256)${fill && `.fill(${fill})`}`;
  return {
    declarations: code`
      registers = ${forEach()}, notes = ${forEach()}, phases = ${forEach()}, outputs = ${forEach()},
      earlier = ${forEach()}, levels = ${forEach('511')}, stages = ${forEach('3')}, mix = 0, late = 0
      ${only('drums', ', noise = 1, hat = 0, cymbal = 0')}`,
    // The converter keeps ten bits, and the envelopes' counter skips 1 whenever it has gone round.
    step: code`
      let sample = Math.max(-32768, Math.min(32767, mix)),
        lost = Math.max(0, 23 - Math.clz32(sample ^ sample >> 31)),
        ${only('tremolo', `tremolo = ${tremoloAt('frame')} >> 4 - (registers[189] >> 7) * 2,`)}
        counter = frame >> 1 && ((frame >> 1) - 3) % 262143 + 2;
      ${writes}
      ${only('drums', 'let rhythm = registers[189] >> 5 & 1;')}
      mix = late ${only('drums', '<< rhythm')};
      for (let i = late = 0; i < 18; i++) {${reading} ${ENVELOPE} ${sound}}
      ${only('drumRetrigger', 'registers[190] = 0;')}`,
    sample: '(sample >> lost << lost)',
  };
}
