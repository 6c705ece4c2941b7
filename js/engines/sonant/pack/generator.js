// Sonant among other engines, and in any song that is not plain: a note, and the stage that pans
// and echoes its track. The note's loop is that of the plain player.

import { code, product } from '../../../base/code.js';
import { withUniformFeatures } from './features.js';
import { fieldsOf, isUnstable, settingsOf } from './heard.js';
import { NOISE_TAKES, noteLoop, SHORTEST_FADE_FRAMES, wave, waveformsOf } from './loops.js';

/** @import { Changed, Generator, Routine } from '../../generator.js' */

// An LFO at a speed of 1 has a cycle of so many rows.
const LFO_ROWS = 256;

/** @type {Routine} */
const noteRoutine = {
  key: 'sonant note',
  write(given, { uses, valuesOf, share }) {
    const filter = uses.some((use) => use.hasFilter) ? given.filter : 0;
    /** Values that no use has are 0. @type {typeof given} */
    const terms = {
      lfoOnPitch: 0,
      lfoOnCutoff: 0,
      addsLfo: 0,
      lfoAmount: 0,
      lfoWave: 0,
      ...given,
      filter,
    };
    const hasUnstableFilter = uses.some((use) => use.isUnstable);
    const features = { terms, valuesOf, hasUnstableFilter, isSequenced: true };
    share('sonantWaves', `[...Array(4096).keys()].flatMap(frame => [${waveformsOf(features)}])`);
    return {
      setup: code`let samples = new Float32Array(${terms.noteFrames}); ${noteLoop(features)}`,
      frames: terms.noteFrames,
      // Sonant's 0.00238, over the 255 that the loop left in, and half for each side.
      output: [code`${terms.master} / 214286 * samples[frame]`],
    };
  },
};

/** @type {Routine} */
const stageRoutine = {
  key: 'sonant stage',
  write({ panAmount, panSpeed, echoAmount, delay }, { valuesOf, moves }) {
    const hasPan = panAmount !== 0;
    const swing = product(wave(product('frame', panSpeed)), panAmount);
    const step = hasPan ? `let panned = inLeft * ${swing} / 256;` : '';
    const sides = hasPan ? ['inLeft - panned', 'inLeft + panned'] : ['inLeft', 'inLeft'];
    if (echoAmount === 0) return { step, output: sides };

    // One ring holds both sides, in turn.
    const length = 2 ** Math.ceil(Math.log2(2 * Math.max(...valuesOf('delay')) + 2));
    /** @type {(frame: string, side: number) => string} */
    const ring = (frame, side) => `echo[${frame} * 2 ${side ? '+ 1' : ''} & ${length - 1}]`;
    // While there is no echo, nothing is kept for one.
    const kept = moves('echoAmount') ? sides.map((side) => `echoAmount && ${side}`) : sides;
    const echoes = [0, 1].map(
      (side) =>
        code`${ring('frame', side)} += ${ring(code`(frame - ${delay})`, 1 - side)} * ${echoAmount} / 255`,
    );
    return {
      setup: code`let echo = new Float32Array(${length});`,
      step: `${step} ${kept.map((value, side) => `${ring('frame', side)} = ${value};`).join('')}`,
      output: moves('echoAmount')
        ? echoes.map((echo, side) => `echoAmount ? ${echo} : ${sides[side]}`)
        : echoes,
    };
  },
};

/**
 * @param {number[]} instrument
 * @param {Changed} changed
 * @param {number} rowFrames
 */
function patchOf(instrument, changed, rowFrames) {
  const fields = { ...fieldsOf(instrument), ...changed };
  const own = settingsOf(fields, {});
  const { panAmount, panSpeed, echoAmount, echoHalfRows, ...settings } = withUniformFeatures(
    own,
    (name) => name === 'filter',
  );
  const { lfoSpeed, neverRepeats, noteFrames = 0, release = 0 } = settings;
  const cycle = Math.max(1, LFO_ROWS / Number(lfoSpeed)) * rowFrames;
  const isHeard = (settings.volume1 || settings.volume2 || settings.noise) && settings.master;
  return {
    settings: {
      ...settings,
      rowFrames,
      start: lfoSpeed ? (neverRepeats ? 'start' : code`start % ${cycle}`) : undefined,
    },
    frames: isHeard ? noteFrames : 0,
    fadeFrames: Math.max(SHORTEST_FADE_FRAMES, release),
    hasFilter: Boolean(own.filter),
    isUnstable: isUnstable(fields, rowFrames),
    stage: {
      panAmount,
      panSpeed: panSpeed && Number(((panSpeed / rowFrames) * 64).toPrecision(7)),
      echoAmount,
      delay: echoHalfRows && Math.floor((echoHalfRows * rowFrames) / 2),
    },
  };
}

/** @type {Generator} */
export const sonantGenerator = {
  name: 'sonant',
  part(instrument, { number, rowFrames, changed: states }) {
    /** @type {Map<Changed, ReturnType<typeof patchOf>>} */
    const patches = new Map();
    /** @param {Changed} changed */
    const patchFor = (changed) => {
      const patch = patches.get(changed) ?? patchOf(instrument, changed, rowFrames);
      patches.set(changed, patch);
      return patch;
    };
    const hasStage = states.map(patchFor).some(({ stage }) => stage.panAmount || stage.echoAmount);
    const take = `count % ${NOISE_TAKES} + ${number * NOISE_TAKES}`;
    return {
      play({ pitch, off, changed }) {
        const { settings, stage, fadeFrames, ...facts } = patchFor(changed);
        const { volume1, volume2, noise } = /** @type {Record<string, unknown>} */ (settings);
        const values = {
          ...settings,
          note: volume1 || volume2 ? pitch : undefined,
          random: noise ? take : undefined,
        };
        return { routine: noteRoutine, values, ...facts, cut: [off, fadeFrames] };
      },
      stage: (changed) =>
        hasStage ? { routine: stageRoutine, values: patchFor(changed).stage, cost: 20 } : undefined,
    };
  },
};
