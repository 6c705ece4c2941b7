// A note of an OPL2 instrument for the JS target: one channel of the chip, at the chip's rate, read
// through a sinc. Its phases are the chip's, but its envelopes and waves are worked out in floats.

import { choice, code, product, sum } from '../../../base/code.js';
import { SINC_REACH, sincOfSamples } from '../../sinc.js';
import { NEXT_NOISE, ringOf, tremoloAt, vibratoAt } from './chip.js';

/**
 * @import { Term } from '../../../base/code.js'
 * @import { Routine, Tools } from '../../generator.js'
 */

const SAMPLES_A_FRAME = 1.127347;
const BANDWIDTH = 0.84; // as in the core's resampler
const AHEAD = Math.ceil(SINC_REACH / BANDWIDTH);
const NUMBER_OF_NOTE_0 = 1.117598; // in block 1
const HIGHEST_NOTE = 190; // that block 7 holds
const FASTEST_STEP = 4 * 32768;
const ROLES = ['modulator', 'carrier'];

export const INSTANT = -1e6; // an attack's speed
export const NO_DEPTH = 10; // a shift that leaves nothing of a tremolo or a vibrato
export const MUTE = 999; // an attenuation
export const [SNARE, CYMBAL, HI_HAT] = [1, 2, 3];

/**
 * A function that takes an envelope's level on by a sample. An attack has a negative speed. Each
 * key scale of four doubles a speed, and each one over that adds a quarter.
 * @param {{ hasAttacks: boolean, isFast: boolean, isStepped: boolean }} needs with `isStepped`, slow
 *   envelopes move in whole steps, on the samples at which they do on a chip that was just reset
 */
function writeAdvance({ hasAttacks, isFast, isStepped }) {
  const fall = isFast ? 'Math.min(4, step)' : 'step';
  if (!isStepped) {
    return code`(level, step, keyScale) => (step *= (4 + keyScale % 4 << (keyScale >> 2)) / 32768,
      ${hasAttacks && 'step < 0 ? Math.max(0, level + step * (level + 4) / 7.5) :'} level + ${fall})`;
  }
  return code`(level, speed, keyScale, time, step = Math.abs(speed) << (keyScale >> 2)) => (
    keyScale %= 4,
    step = step > 4096 ? step * (4 + keyScale) / 32768 : ((time & -time) * step >> 12 & (keyScale * 5 & 6 | 1)) > 0,
    ${hasAttacks && 'speed < 0 ? Math.max(0, level - step * (level + 8 >> 3)) :'} level + ${fall})`;
}

/**
 * The code of one operator.
 * @param {string} role what the names of its values start with
 * @param {Record<string, Term>} terms
 * @param {(level: string, speed: string, keyScale: Term) => string} advance
 */
function writeOperator(role, terms, advance) {
  /** @param {string} name */
  const own = (name) => terms[`${role}${name}`] ?? 0;
  const [level, isUp] = [`${role}Envelope`, `${role}IsUp`];
  const hasAttack = own('Attack') !== INSTANT;
  const fading =
    own('Decay') === own('Fall')
      ? own('Fall')
      : code`${level} < ${own('Sustain')} ? ${own('Decay')} : ${own('Fall')}`;
  const sounding = hasAttack
    ? code`(${isUp} ||= !${level}) ? ${fading} : ${own('Attack')}`
    : fading;
  const speed = code`time > keyOff ? ${own('Release')} : ${sounding}`;
  const keyScale = own('KeyShift') ? code`keyScale >> ${own('KeyShift')}` : 'keyScale';

  const hasVibrato = own('Vibrato') !== NO_DEPTH;
  const number = hasVibrato
    ? code`(number + (${vibratoAt('time')} * (number >> ${own('Vibrato')}) / 2 | 0))`
    : 'number';
  const attenuation = sum(
    `(${level} = ${advance(level, speed, keyScale)})`,
    own('Level'),
    product(own('KeyLevel'), 'keyLevel'),
    own('Tremolo') === NO_DEPTH ? 0 : code`(${tremoloAt('time')} >> ${own('Tremolo')})`,
  );
  return {
    declarations: code`${level} = ${hasAttack ? 511 : 0}, ${hasAttack && `${isUp},`}`,
    speed: product(number, own('Multiple'), 'pace'),
    /** Its output at a phase, of 1024 to a cycle. @param {Term} at */
    outputAt(at) {
      const [gap, period] = [own('Gap'), own('Period')];
      const sine = code`Math.sin(((${gap ? 'place' : at} & ${period}) + .5) / 163)`;
      const wave = gap ? code`((place = ${at}) & ${gap} ? 0 : ${sine})` : sine;
      return code`Math.floor(${wave} * 4084 * Math.exp((${attenuation}) / -46.17))`;
    },
  };
}

/**
 * The carrier's phase, which three of the drums take from the noise and from both oscillators.
 * @param {Tools} tools
 * @param {string} tonal
 * @param {string} earlier the carrier's phase a sample ago
 */
function drumPhase({ valuesOf }, tonal, earlier) {
  const phases = [
    tonal,
    'modulatorPhase * 2 & 512 | (modulatorPhase ^ noise >> 8) & 256',
    `${ringOf('modulatorPhase', 'carrierPhase')} << 9 | 256`,
    `(clang = ${ringOf('modulatorPhase', earlier)}) << 9 | ((clang ^ noise >> 13) & 1 ? 208 : 52)`,
  ];
  const [first, ...others] = valuesOf('drum').sort();
  const chosen = others.reduce(
    (lower, drum) => `drum > ${drum - 1} ? ${phases[drum]} : ${lower}`,
    phases[first],
  );
  return chosen === tonal ? tonal : `(${chosen})`;
}

/** @type {Routine} */
export const voiceRoutine = {
  key: 'opl2Voice',
  write(terms, tools) {
    const { pitch, held, ring, feedback = 0, isAdditive = 0, lag, delay } = terms;
    /** @param {string[]} names */
    const valuesOf = (...names) =>
      ROLES.flatMap((role) => names.flatMap((name) => tools.valuesOf(`${role}${name}`)));
    const isStepped = tools.valuesOf('isLone').includes(1);
    const greatestScale = valuesOf('KeyShift').includes(0) ? 56 : 7;
    const advance = tools.share(
      'oplAdvance',
      writeAdvance({
        hasAttacks: valuesOf('Attack').some((speed) => speed !== INSTANT),
        isFast: Math.max(...valuesOf('Decay', 'Release')) * greatestScale > FASTEST_STEP,
        isStepped,
      }),
    );
    const [modulator, carrier] = ROLES.map((role) =>
      writeOperator(
        role,
        terms,
        (...given) => code`${advance}(${given.join()} ${isStepped && ', time - 5'})`,
      ),
    );
    const hasNoise = tools.valuesOf('seed').length > 0;
    const isModulated = terms.modulatorLevel !== MUTE;
    const mayBeHigh =
      tools.moves('pitch') || tools.valuesOf('pitch').some((one) => one > HIGHEST_NOTE);

    // A note above the range comes down by octaves.
    const tuning = code`
      for (number = ${NUMBER_OF_NOTE_0} * 2 ** (${pitch} / 12), octave = 1; number > 1023.5; number /= 2)
        ${mayBeHigh ? 'octave += octave < 7' : 'octave++'};
      number = number + .5 | 0;
      pace = 2 ** octave / 1024;
      keyScale = 2 * octave + (number >> 9);
      ${valuesOf('KeyLevel').some(Boolean) && 'keyLevel = Math.max(0, Math.ceil(8 * Math.log2(number >> 6)) + 8 * octave - 32);'}`;
    const lagging = lag ? code`- ${product(lag, modulator.speed)}` : '';
    const fedBack = feedback ? code`+ ((earlier + (earlier = modulation)) * ${feedback} >> 9)` : '';
    const tonal = code`carrierPhase ${isModulated && isAdditive !== 1 && code`+ ${choice(isAdditive, 0, 'modulation')}`}`;
    const sample = code`
      ${hasNoise && `for (let i = 18; i--; ) ${NEXT_NOISE}`}
      modulatorPhase += ${modulator.speed};
      ${isModulated && `modulation = ${modulator.outputAt(`modulatorPhase ${lagging} ${fedBack}`)};`}
      carrierPhase += ${carrier.speed};
      samples[time] = ${sum(carrier.outputAt(drumPhase(tools, tonal, code`carrierPhase - ${carrier.speed}`)), isModulated ? product(isAdditive, 'modulation') : 0)};`;

    const mentions = (/** @type {string} */ name) => `${tuning}${sample}`.includes(name);
    const variables = [
      ...['keyScale', 'keyLevel', 'place', 'clang'].filter(mentions),
      ...(hasNoise ? [code`noise = ${terms.seed}`] : []),
      ...['earlier', 'modulation'].filter(mentions).map((name) => `${name} = 0`),
    ];
    const frames = sum(held, ring);
    const slides = tools.moves('pitch');
    return {
      setup: code`
        let ${isModulated && modulator.declarations} ${carrier.declarations}
          ${variables.map((one) => `${one},`).join('')} modulatorPhase = 0, carrierPhase = 0,
          time = ${delay}, keyOff = ${held} * ${SAMPLES_A_FRAME}, number, octave, pace, position,
          samples = new Int32Array(${typeof frames === 'number' ? 2 * frames : `2 * (${frames})`});
        ${!slides && tuning}`,
      frames,
      step: code`
        ${slides && `if (frame % 32 < 1) {${tuning}}`}
        for (position = frame * ${SAMPLES_A_FRAME}; time < position + ${AHEAD}; time++) {${sample}}`,
      // The core's gain of 3.2, over the chip's full scale.
      output: [`${sincOfSamples(tools, BANDWIDTH)} / 10240`],
    };
  },
};
